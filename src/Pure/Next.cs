namespace CgFunctional.Pure;

/// <summary>A pure function from a state to the next state, or to a halt.</summary>
internal delegate Next<TTo, THalt> Transition<TRun, TFrom, TTo, THalt>(TRun run, in TFrom state)
    where TTo : struct, IState
    where THalt : struct;

/// <summary>A state or a halt. Once a chain of transitions has halted, the rest of it is skipped.</summary>
internal readonly struct Next<TState, THalt>
    where TState : struct, IState
    where THalt : struct
{
    public readonly TState State;
    public readonly THalt? Halt;

    private Next(in TState state) => State = state;

    private Next(in THalt halt) => Halt = halt;

    public static implicit operator Next<TState, THalt>(in TState state) => new(state);

    public static implicit operator Next<TState, THalt>(in THalt halt) => new(halt);

    public Next<TTo, THalt> Then<TRun, TTo>(Transition<TRun, TState, TTo, THalt> transition, TRun run)
        where TRun : Driven
        where TTo : struct, IState
    {
        if (Halt is { } halt)
            return halt;
        run.Workspace.Reached(State);
        return transition(run, State);
    }
}

/// <summary>What a chain of transitions runs within.</summary>
internal abstract record Driven(Kernels.Workspace Workspace);
