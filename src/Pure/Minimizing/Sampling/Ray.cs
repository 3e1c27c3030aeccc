namespace CgFunctional.Pure.Minimizing;

/// <summary>A line through the current point: along a vector, or else along one coordinate axis.</summary>
/// <param name="Axis">The coordinate that it follows, or that the vector was made from; null if there is none.</param>
/// <param name="Vector">The vector.</param>
internal readonly record struct Ray(int? Axis, double[]? Vector)
{
    /// <summary>The coordinate, if the ray moves no other.</summary>
    public int? OnlyAxis => Vector is null ? Axis : null;

    public double this[int index] => Vector?[index] ?? (index == Axis ? 1 : 0);

    public static Ray Along(double[] vector) => new(null, vector);

    public static Ray OfAxis(int axis) => new(axis, null);
}

/// <summary>A step along a ray, and by how much f there exceeds f at the current point.</summary>
internal readonly record struct RaySample(Ray Ray, double Step, double Rise);
