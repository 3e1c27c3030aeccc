using static System.FormattableString;

namespace CgFunctional.Lab.Files;

/// <summary>A run's trace as CSV, streamed so that a long run takes no memory.</summary>
internal static class TraceFile
{
    public static MinimizeResult Record(string path, Func<Action<StepReport>, MinimizeResult> run)
    {
        List<MinimizeResult> results = [];
        AtomicFile.WriteText(path, writer =>
        {
            writer.WriteLine("iteration,f,gradient_norm,alpha,beta,restart,conditions,interpolated,nf,ng");
            results.Add(run(step => writer.WriteLine(Row(step))));
        });
        return results[0];
    }

    private static string Row(StepReport s) =>
        Invariant(
            $"{s.Iteration},{s.Value},{s.GradientNorm},{s.Alpha},{(double.IsNaN(s.Beta) ? "" : s.Beta)},{s.Restart},{s.Conditions.ToString().Replace(", ", "+", StringComparison.Ordinal)},{(s.Interpolated ? 1 : 0)},{s.FunctionEvaluations},{s.GradientEvaluations}"
        );
}
