using System.Collections.Immutable;
using CgFunctional.Lab.Files;

namespace CgFunctional.Lab;

/// <summary>A vector of a run, with a bound on the length of its error. Immutable.</summary>
public sealed class RoundedVector
{
    private readonly ImmutableArray<double> entries;
    private readonly double length;
    private readonly double error;

    /// <param name="entries">The vector as the run computed it.</param>
    /// <param name="furtherError">What it may be out by, beyond the allowance for its own length.</param>
    internal RoundedVector(ImmutableArray<double> entries, double furtherError = 0)
    {
        this.entries = entries;
        length = Math.Sqrt(SumOfProducts(entries, entries));
        error = Rounded.Allowance * length + furtherError;
    }

    /// <summary>The 2-norm.</summary>
    public Rounded Norm => new(length, error);

    /// <summary>The square of the 2-norm.</summary>
    public Rounded Squared => Dot(this);

    /// <summary>The inner product.</summary>
    public Rounded Dot(RoundedVector other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return new Rounded(SumOfProducts(entries, other.entries), length * other.error + other.length * error + error * other.error);
    }

    /// <summary>The entries, to six digits.</summary>
    public override string ToString() => $"({string.Join(", ", entries.Select(entry => Numbers.Write(entry, 6)))})";

    /// <summary>A plain loop, so that a lemma does not take the word of the kernels that it tests.</summary>
    private static double SumOfProducts(ImmutableArray<double> a, ImmutableArray<double> b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }
}
