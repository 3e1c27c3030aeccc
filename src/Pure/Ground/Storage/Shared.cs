using System.Runtime.CompilerServices;

namespace CgFunctional.Pure.Ground;

/// <summary>A read-only reference to a large value, so that the phases of a step can pass it on without copying it.</summary>
internal readonly struct Shared<T>(StrongBox<T> box)
    where T : struct
{
    public Shared(in T value)
        : this(new StrongBox<T>(value)) { }

    public ref readonly T Value => ref box.Value;

    /// <summary>This is the default, which has no value.</summary>
    public bool IsNowhere => box is null;

    public bool IsIn(StrongBox<T> place) => box == place;
}
