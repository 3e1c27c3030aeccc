using System.Runtime.CompilerServices;

// Every local is assigned before it is read, and clearing the large ones anyway shows in a small problem's time.
[module: SkipLocalsInit]

namespace CgFunctional.Pure;

/// <summary>A pure function from a state to the next state, or to a halt. It writes only to vectors that it has asked for itself.</summary>
internal delegate Next<TTo> Transition<TRun, TFrom, TTo>(TRun run, in TFrom state)
    where TTo : struct;

/// <summary>Why a run cannot go on.</summary>
internal abstract record Halt;

/// <summary>
/// A state or a halt. Once a chain of transitions has halted, the rest of it is skipped. A transition returns the state that it was
/// given, or a halt, or <c>run.Next</c> of a new state.
/// </summary>
internal readonly ref struct Next<TState>
    where TState : struct
{
    public readonly ref readonly TState State;
    public readonly Halt? Halt;

    public Next(in TState state) => State = ref state;

    private Next(Halt halt) => Halt = halt;

    public static implicit operator Next<TState>(in TState state) => new(in state);

    public static implicit operator Next<TState>(Halt halt) => new(halt);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Next<TTo> Then<TRun, TTo>(Transition<TRun, TState, TTo> transition, TRun run)
        where TTo : struct => Halt is null ? transition(run, in State) : Halt;
}
