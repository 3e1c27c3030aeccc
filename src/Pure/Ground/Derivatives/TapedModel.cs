namespace CgFunctional.Pure.Ground;

/// <summary>A model on <see cref="Real"/>, with the tapes that its calls borrow, so that any number may run at once.</summary>
internal sealed class TapedModel(Func<Real[], Real> model)
{
    private readonly Stack<ReverseTape> idle = [];

    /// <summary>Returns f(x), and writes the gradient unless it is empty.</summary>
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient, int threads)
    {
        ReverseTape? tape;
        lock (idle)
            tape = idle.TryPop(out var spare) ? spare : new ReverseTape();
        var value = tape.Finish(model(tape.Begin(x, !gradient.IsEmpty, threads)), gradient);
        lock (idle)
            idle.Push(tape);
        return value;
    }
}
