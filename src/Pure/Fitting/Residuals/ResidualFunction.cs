namespace CgFunctional;

/// <summary>Writes every residual at the parameters p.</summary>
public delegate void ResidualFunction(ReadOnlySpan<double> p, Span<double> residuals);

/// <summary>Writes the derivative of residual i in parameter j at [i·p.Length + j]. The buffer is cleared beforehand.</summary>
public delegate void JacobianFunction(ReadOnlySpan<double> p, Span<double> jacobian);
