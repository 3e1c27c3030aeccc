namespace CgFunctional.Pure.Ground;

/// <summary>One operation of a formula or a recorded term.</summary>
/// <param name="Op">What it does.</param>
/// <param name="A">Its first operand's number; for a sum, the first index.</param>
/// <param name="B">Its second; for a sum, the last index.</param>
/// <param name="C">Its third; for a sum, the term.</param>
/// <param name="Constant">The value of a constant, the column of a load, or the entry of a row.</param>
/// <param name="Scope">The innermost sum whose index it depends on, or 0 for none.</param>
/// <param name="IsActive">It depends on x.</param>
internal readonly record struct Node(Op Op, int A, int B, int C, double Constant, int Scope, bool IsActive);
