using System.Text.Json.Nodes;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Tables;

namespace CgFunctional.Cli.Output;

/// <summary>What <c>cgf solve</c> tells of its solves, one for each right-hand side.</summary>
internal sealed record Solved(SparseMatrix Matrix, string Side, SolveResult[] Results, double Seconds, IReadOnlyList<TableAccount> Tables)
{
    /// <summary>The column that speaks for all: the first that failed, or else that of largest residual.</summary>
    private SolveResult Worst =>
        Results.FirstOrDefault(result => result.Status != SolveStatus.Converged)
        ?? Results.MaxBy(result => result.RelativeResidual)
        ?? Results[0];

    private Preconditioner Preconditioner => Worst.Preconditioner;

    private string Message =>
        Results.Length == 1
            ? Worst.Message
            : $"Column {Array.IndexOf(Results, Worst) + 1} of {Results.Length} fared worst. {Worst.Message}";

    public string Trace() =>
        $"iteration,relative_residual{(Results.Length > 1 ? ",column" : "")}\n"
        + string.Concat(
            Results.SelectMany(
                (result, column) =>
                    result.ResidualHistory.Select(
                        (residual, k) => $"{k},{Numbers.Write(residual)}{(Results.Length > 1 ? $",{column + 1}" : "")}\n"
                    )
            )
        );

    public JsonObject ToJson()
    {
        var json = ToJson(Worst);
        json["message"] = Message;
        json["n"] = Matrix.Order;
        json["rightHandSide"] = Side;
        json["preconditioner"] = Preconditioner.Name;
        json["shift"] = Preconditioner.Shift;
        if (!Preconditioner.Levels.IsEmpty)
        {
            json["levels"] = Json.Array(Preconditioner.Levels, order => order);
            json["preconditionerBytes"] = Preconditioner.Bytes;
        }

        if (Results.Length > 1)
            json["columns"] = Json.Array(Results, result => ToJson(result).WithVector(result.X));
        json["tables"] = Json.Array(Tables, Json.Account);
        return json.WithVector(Worst.X);
    }

    public void Summarize(Terminal terminal)
    {
        var result = Worst;
        var m = Preconditioner;
        terminal.Out.WriteLine(Results.Length == 1 ? result : $"{result.Status}. {Message}");
        terminal.Table([
            ["  matrix", $"{Matrix.Order:N0} rows, {Matrix.EntryCount:N0} entries"],
            ["  right-hand side", Side],
            [
                "  preconditioner",
                m.Name
                    + (m.Shift > 0 ? $", shift {m.Shift}" : "")
                    + (m.Levels.IsEmpty ? "" : $", levels of {string.Join(" > ", m.Levels)} unknowns in {m.Bytes / 1e6:F1} MB"),
            ],
            ["  relative residual", Numbers.Write(result.RelativeResidual, 3)],
            ["  iterations", $"{Results.Sum(column => (long)column.Iterations):N0}, in {Seconds:F2} s"],
            [
                "  condition",
                double.IsFinite(result.ConditionEstimate)
                    ? $"at least {Numbers.Write(result.ConditionEstimate, 3)}{(m == Preconditioners.None ? "" : " after preconditioning")}"
                    : "not estimated",
            ],
            .. Results.Select(
                (column, k) =>
                    Results.Length == 1
                        ? ["  x", Text.Preview(column.X)]
                        : new[] { $"  x {k + 1}", $"{column.Status}: {Text.Preview(column.X)}" }
            ),
        ]);
        terminal.Tell(Tables);
    }

    private static JsonObject ToJson(SolveResult result) =>
        new()
        {
            ["status"] = result.Status.ToString(),
            ["message"] = result.Message,
            ["iterations"] = result.Iterations,
            ["relativeResidual"] = Json.Number(result.RelativeResidual),
            ["conditionEstimate"] = Json.Number(result.ConditionEstimate),
            ["fingerprint"] = result.Fingerprint,
        };
}
