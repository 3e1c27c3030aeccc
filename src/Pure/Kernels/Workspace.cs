namespace CgFunctional.Pure.Kernels;

/// <summary>
/// Where a step gets its vectors. A fresh workspace allocates each one, so old states stay valid. A recycling one
/// hands back what the step has finished with, and suits a caller that keeps only the newest state. The algorithm cannot tell which it has.
/// </summary>
internal sealed class Workspace
{
    private readonly int length;
    private readonly Stack<double[]>? spare;

    private Workspace(int length, Stack<double[]>? spare, int threads, CancellationToken cancellation)
    {
        this.length = length;
        this.spare = spare;
        Vectors = new Vectors(threads);
        Cancellation = cancellation;
    }

    private readonly List<double[]> all = [];
    private int held;

    public double[] New()
    {
        if (spare is null)
            return new double[length];
        if (held == all.Count)
            all.Add(new double[length]);
        return all[held++];
    }

    /// <summary>x + scale·d.</summary>
    public double[] Sum(double[] x, double scale, double[] d)
    {
        var sum = New();
        Vectors.AddScaled(x, scale, d, sum);
        return sum;
    }

    /// <summary>scale·x.</summary>
    public double[] Scaled(double scale, double[] x)
    {
        var scaled = New();
        Vectors.Scale(scale, x, scaled);
        return scaled;
    }

    public void Reached<T>(in T state)
        where T : struct, IState
    {
        held = 0;
        state.Name(this);
    }

    public void Hold(double[]? a, double[]? b, double[]? c = null)
    {
        foreach (var vector in (ReadOnlySpan<double[]?>)[a, b, c])
        {
            for (var i = held; vector is not null && i < all.Count; i++)
            {
                if (all[i] != vector)
                    continue;
                (all[i], all[held]) = (all[held], vector);
                held++;
                break;
            }
        }
    }

    public Vectors Vectors { get; }

    public CancellationToken Cancellation { get; }

    public static Workspace Fresh(int length) => new(length, null, threads: 1, CancellationToken.None);

    public static Workspace Recycling(int length, int threads, CancellationToken cancellation) =>
        new(length, new Stack<double[]>(8), threads, cancellation);

    /// <summary>A vector with arbitrary contents.</summary>
    public double[] Rent() => spare is not null && spare.TryPop(out var vector) ? vector : new double[length];

    public void Release(double[]? vector)
    {
        if (vector is not null)
            spare?.Push(vector);
    }

    /// <summary>The destination for a result that replaces <paramref name="vector"/>.</summary>
    public double[] Replace(double[] vector) => spare is null ? new double[length] : vector;

    /// <summary>A writable array with the contents of <paramref name="items"/>, which it replaces.</summary>
    public T[] Edit<T>(T[] items) => spare is null ? [.. items] : items;
}
