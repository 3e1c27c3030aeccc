namespace CgFunctional.Tests.Regression.Support;

internal static class Pdf
{
    /// <summary>Compiles a document where it lies, and returns the log.</summary>
    public static string Compile(string path)
    {
        var ran = Cgf.Start([
                "pdflatex",
                "-interaction=nonstopmode",
                "-halt-on-error",
                $"-output-directory={Path.GetDirectoryName(path)}",
                path,
            ])
            .Finish();
        Assert.True(ran.Exit == 0, ran.Out);
        return ran.Out;
    }
}
