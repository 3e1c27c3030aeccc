namespace CgFunctional;

/// <summary>An entry of a gradient that disagrees with the function's values.</summary>
/// <param name="Index">The coordinate, from 0.</param>
/// <param name="Given">What the objective wrote; NaN if it wrote nothing.</param>
/// <param name="Estimated">The central difference of its values.</param>
public readonly record struct GradientError(int Index, double Given, double Estimated);
