using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Minimizing;

/// <summary>
/// The part that keeps a run within bounds. The gradient is reduced to the variables that are free to move, the search follows the bent
/// path P(x + α·d), on which any number of bounds can be reached, and the rule sees each step only in the variables that stayed free.
/// </summary>
internal static class Projecting
{
    /// <summary>After so many trials that were too long, the next goes to the first bend.</summary>
    private const int TrialsBeforeBend = 3;

    /// <summary>
    /// A search's answer to a trial past the first bend. φ′ jumps at bends, so no step may meet a curvature condition. Sufficient decrease
    /// along the chord is enough (Bertsekas, "Projected Newton methods for optimization problems with simple constraints").
    /// </summary>
    /// <param name="line">The line.</param>
    /// <param name="bracket">The search's state before the trial.</param>
    /// <param name="trial">The trial.</param>
    /// <param name="move">What the search would do.</param>
    /// <param name="wanted">c1·g·(P(x + α·d) − x).</param>
    public static Move Review(in Line line, in Bracket bracket, in Trial trial, Move move, double wanted)
    {
        if (move.Kind is MoveKind.Accept or MoveKind.Unbounded || trial.Known == Need.Slope)
            return move;
        var isExtending = move.Kind == MoveKind.Probe && move.Step > trial.Step && !bracket.IsClosed;
        var willDo = !isExtending && Decreases(line, trial, wanted);
        if (willDo && trial.IsFinite)
            return new Move(MoveKind.Accept, trial.Step) { Interpolation = line.Interpolation.Unproven.Evaluated };
        if (willDo && trial.Known == Need.Value)
            return Move.Probe(trial.Step);

        // Beyond a bend very near the start, the path may only rise.
        var isShrinking = move is { Kind: MoveKind.Probe, Replaced: End.High } && bracket.Trials >= TrialsBeforeBend;
        var spansBend = bracket.Low.Step < line.FirstBend && line.FirstBend < move.Step;
        return isShrinking && spansBend ? move with { Step = line.FirstBend } : move;
    }

    /// <summary>The direction and the old gradient of a step to <paramref name="to"/>, such that s and y vanish at its bounds.</summary>
    public static TakenStep AmongFree(Run run, Box box, in OnLine line, in Point to)
    {
        var d = run.Workspace.New();
        var g0 = run.Workspace.New();
        box.Select(to.X, line.Direction.D, null, d);
        box.Select(to.X, line.At.Point.G, to.G, g0);
        return new TakenStep(line.Direction with { D = d }, g0);
    }

    /// <summary>A step that just reaches a bound may be too short to change f, so it need only not raise it.</summary>
    private static bool Decreases(in Line line, in Trial trial, double wanted) =>
        (wanted < 0 && trial.Value <= line.Value + wanted) || (trial.Step == line.FirstBend && trial.Value <= line.Value + line.Roundoff);
}
