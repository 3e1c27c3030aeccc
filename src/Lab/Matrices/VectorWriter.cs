using System.Collections.Immutable;
using CgFunctional.Files;
using CgFunctional.Lab.Files;

namespace CgFunctional.Lab.Matrices;

/// <summary>Writes vectors with one number on each line, and every bit kept.</summary>
internal static class VectorWriter
{
    public static void WritePlain(string path, ImmutableArray<double> x) => Write(path, "", [x]);

    public static void WriteMatrixMarket(string path, IReadOnlyList<ImmutableArray<double>> columns) =>
        Write(path, $"%%MatrixMarket matrix array real general\n{columns[0].Length} {columns.Count}\n", columns);

    private static void Write(string path, string header, IEnumerable<ImmutableArray<double>> columns) =>
        OutputFile.WriteText(path, writer =>
        {
            writer.Write(header);
            foreach (var value in columns.SelectMany(column => column))
                writer.WriteLine(Numbers.Write(value));
        });
}
