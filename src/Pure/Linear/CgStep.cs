using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Linear;

/// <summary>What a step of CG needs of a system A·x = b, beside the product A·p that its caller makes and judges.</summary>
internal interface ICgSystem
{
    Vectors Vectors { get; }

    /// <summary>False if M is the identity.</summary>
    bool IsPreconditioned { get; }

    /// <summary>M⁻¹, if it is diagonal. It is then applied within the other passes over memory.</summary>
    double[]? InverseDiagonal { get; }

    /// <summary>z = M⁻¹·r, and r·z.</summary>
    (double[] Z, double RZ) Precondition(double[] r);

    /// <summary>Where the next value of a vector goes: a new one, or the same if nobody else has seen it.</summary>
    double[] Successor(double[] vector);
}

/// <summary>A search direction p, with the r·M⁻¹·r that made it and its own p·M·p.</summary>
internal readonly record struct Conjugate(double[] P, double RZ, double PMP);

/// <summary>A direction p, its product q = A·p, and p·q.</summary>
internal readonly record struct Image(double[] P, double[] Q, double Curvature);

/// <summary>The step length α, and the residual after it: r, r·r, and r·M⁻¹·r if that came in passing.</summary>
internal readonly record struct NewResidual(double Alpha, double[] R, double RR, double? RZ);

/// <summary>x, its residual r = b − A·x, r·r, and the next direction.</summary>
internal readonly record struct CgState(double[] X, double[] R, double RR, Conjugate Direction);

/// <summary>
/// The one step of preconditioned linear CG (Nocedal and Wright, "Numerical Optimization", Algorithm 5.3). Linear solves, truncated Newton
/// and Steihaug's method all take it, and differ in how they multiply and when they stop. Each half is one pass over memory.
/// </summary>
internal static class CgStep
{
    /// <summary>From x = 0. The right-hand side becomes the residual.</summary>
    public static CgState Start(ICgSystem system, double[] b)
    {
        var bb = system.Vectors.Dot(b, b);
        var (z, bz) = system.Precondition(b);
        return new CgState(new double[b.Length], b, bb, new Conjugate([.. z], bz, bz));
    }

    /// <summary>A whole step, given the product along the state's direction.</summary>
    public static CgState Take(ICgSystem system, in CgState at, in Image image)
    {
        var residual = Descend(system, at.R, at.Direction, image);
        var (x, direction, _) = Turn(system, at.X, at.Direction, residual);
        return new CgState(x, residual.R, residual.RR, direction);
    }

    /// <summary>α = r·z / p·A·p, and r ← r − α·A·p.</summary>
    public static NewResidual Descend(ICgSystem system, double[] r, in Conjugate along, in Image image)
    {
        var alpha = along.RZ / image.Curvature;
        var next = system.Successor(r);
        var sums = Blocks.Run(new ResidualKernel(r, alpha, image.Q, system.InverseDiagonal, next), next.Length, system.Vectors.Threads);
        var rr = sums[0];
        if (system.InverseDiagonal is not null)
            return new NewResidual(alpha, next, rr, sums[1]);
        return new NewResidual(alpha, next, rr, system.IsPreconditioned ? null : rr);
    }

    /// <summary>x ← x + α·p, z = M⁻¹·r, β = r·z / the last r·z, and p ← z + β·p.</summary>
    public static (double[] X, Conjugate Direction, double Beta) Turn(
        ICgSystem system,
        double[] x,
        in Conjugate along,
        in NewResidual residual
    )
    {
        var (z, rz) = residual.RZ is { } inPassing ? (residual.R, inPassing) : system.Precondition(residual.R);
        var beta = rz / along.RZ;
        var nextX = system.Successor(x);
        var nextP = system.Successor(along.P);
        Blocks.Run(
            new MoveKernel(x, residual.Alpha, along.P, z, system.InverseDiagonal, beta, nextX, nextP),
            x.Length,
            system.Vectors.Threads
        );
        return (nextX, new Conjugate(nextP, rz, rz + beta * beta * along.PMP), beta);
    }
}
