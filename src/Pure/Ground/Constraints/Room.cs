namespace CgFunctional.Pure.Ground;

/// <summary>How far a step may go from a point, backwards and forwards, before it meets a bound.</summary>
internal readonly record struct Room(double Below, double Above)
{
    public static Room Unbounded => new(double.PositiveInfinity, double.PositiveInfinity);

    public double Narrower => Math.Min(Below, Above);

    public double Wider => Math.Max(Below, Above);

    /// <summary>The sign of the side that has more room.</summary>
    public int WiderSide => Above >= Below ? 1 : -1;

    public bool IsOnBound => Below == 0 || Above == 0;

    /// <summary>Whether a central difference with this interval stays within the bounds.</summary>
    public bool AllowsBothSides(double interval) => interval <= Narrower;

    /// <summary>The two steps of a three-point difference: h and −h if both fit, and otherwise h and 2h into the wider side.</summary>
    public (double First, double Second) StepsFor(double interval)
    {
        if (AllowsBothSides(interval))
            return (interval, -interval);
        var step = WiderSide * Math.Min(interval, Wider / 2);
        return (step, 2 * step);
    }
}
