namespace CgFunctional.Lab;

/// <summary>A formula, name, number or file that cannot be used. The message names the cause, and the line or column.</summary>
public sealed class InputException : Exception
{
    internal InputException(FormattableString message, Exception? cause = null)
        : base(FormattableString.Invariant(message), cause) { }

    /// <summary>The input is well formed, but asks for what the product does not do.</summary>
    internal bool IsUnsupported { get; init; }
}
