using System.CommandLine;
using CgFunctional.Lab;

namespace CgFunctional.Cli.Arguments;

/// <summary>The options that say when a minimization ends.</summary>
internal sealed class StopArguments(Command command, string unset = "Default 1e-6.")
{
    private readonly Option<string> tolerance = command.Value("--tol", "T", $"Stop when the gradient's norm is at most T. {unset}");
    private readonly Option<string> norm = command.Value("--norm", "inf|2", "The norm for --tol. Default inf.");
    private readonly Option<string> maxIterations = command.Value("--max-iterations", "K", "The most steps in a run.");
    private readonly Option<string> maxEvaluations = command.Value("--max-evaluations", "K", "The most calls to the objective in a run.");

    public MinimizeOptions ApplyTo(MinimizeOptions options, ParseResult given) =>
        options with
        {
            Tolerance = given.NotNegative(tolerance) ?? options.Tolerance,
            Norm = given.GetValue(norm) switch
            {
                null => options.Norm,
                "2" => Norm.Euclidean,
                var name => Names.Same(name, "inf") ? Norm.Infinity : throw Names.Unknown("norm", name, ["inf", "2"]),
            },
            MaxIterations = given.Whole(maxIterations, 0) ?? options.MaxIterations,
            MaxEvaluations = given.Whole(maxEvaluations, 1) ?? options.MaxEvaluations,
        };
}
