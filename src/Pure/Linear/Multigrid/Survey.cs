using System.Runtime.CompilerServices;
using CgFunctional.Pure.Ground;

namespace CgFunctional.Pure.Linear;

/// <summary>What a sample of a matrix's rows says about multigrid. It is made once, both to choose multigrid and to build it.</summary>
internal sealed class Survey
{
    /// <summary>Most rows cancel to within this share of their diagonal entry in diffusion, elasticity and graphs.</summary>
    private const double LittleEnergy = 0.1;

    /// <summary>In diffusion nearly every coupling is negative. Those between two components are positive as often as not.</summary>
    private const double SomePositive = 0.05;

    private readonly bool isScaled;
    private readonly double energy;

    public Survey(SparseRows entries)
    {
        Entries = entries;
        BlockSize = FindBlockSize(entries);
        var plain = EnergyOf(_ => 1);
        var scaled = EnergyOf(InverseRoot);
        isScaled = scaled < plain / 2;
        energy = isScaled ? scaled : plain;
    }

    public SparseRows Entries { get; }

    /// <summary>The unknowns of a node, where they come together; otherwise 1.</summary>
    public int BlockSize { get; }

    /// <summary>A constant has little energy. Multigrid rests on that.</summary>
    public bool SuitsMultigrid => energy < LittleEnergy;

    /// <summary>The unknowns may be of several components, and their numbers do not say of which.</summary>
    public bool HasHiddenComponents() => BlockSize == 1 ? PositiveShare() > SomePositive : BlockSize <= 3 && BreaksStep();

    /// <summary>A constant or, if the unknowns have been rescaled so that it is better, 1/√diagonal.</summary>
    public double Smoothest(int row) => isScaled ? InverseRoot(row) : 1;

    /// <summary>The unknowns of one node come together, and their rows touch the same nodes.</summary>
    private static int FindBlockSize(SparseRows a)
    {
        HashSet<int> Touched(int row, int size) => [.. a.ColumnsOf(row).ToArray().Select(column => column / size)];
        double Likeness(int size) =>
            Sample(a.Order / size, 100)
                .Select(node => Enumerable.Range(node * size, size).Select(row => Touched(row, size)).ToList())
                .Where(rows => rows[0].Count > 1)
                .Select(rows => rows.Average(row => row.Count) / rows.SelectMany(row => row).Distinct().Count())
                .DefaultIfEmpty()
                .Average();
        return Enumerable.Range(2, 5).Reverse().FirstOrDefault(size => a.Order % size == 0 && Likeness(size) > 0.95, 1);
    }

    private static IEnumerable<int> Sample(int count, int most) =>
        Enumerable.Range(0, Math.Min(count, most)).Select(k => count <= most ? k : (int)(Scatter.Evenly(k) * count));

    private double InverseRoot(int row) => 1 / Math.Sqrt(Entries.At(row, row));

    private IEnumerable<int> CoupledRows() => Sample(Entries.Order, 1000).Where(row => Entries.Length(row) > 1);

    /// <summary>How far the rows fail to cancel on v, within their own components: 0 for a null vector, and at most 1.</summary>
    private double EnergyOf(Func<int, double> v)
    {
        double Imbalance(int row)
        {
            var own = 0.0;
            for (var k = Entries.Starts[row]; k < Entries.Starts[row + 1]; k++)
                own += Entries.Columns[k] % BlockSize == row % BlockSize ? Entries.Values[k] * v(Entries.Columns[k]) : 0;
            return Math.Min(1, Math.Abs(own) / (Entries.At(row, row) * v(row)));
        }

        return CoupledRows().Select(Imbalance).DefaultIfEmpty(1).Average();
    }

    /// <summary>The mean share of a row's couplings that is positive, by size.</summary>
    private double PositiveShare()
    {
        double Share(int row)
        {
            double positive = 0;
            double all = 0;
            for (var k = Entries.Starts[row]; k < Entries.Starts[row + 1]; k++)
            {
                var coupling = Entries.Columns[k] == row ? 0 : Entries.Values[k] * Smoothest(Entries.Columns[k]);
                positive += Math.Max(coupling, 0);
                all += Math.Abs(coupling);
            }

            return all > 0 ? positive / all : 0;
        }

        return CoupledRows().Select(Share).DefaultIfEmpty().Average();
    }

    /// <summary>
    /// A few missing unknowns put the later ones out of step, which a sample can miss. A row where that begins cancels as a whole, but not
    /// within what its number makes its own component.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool BreaksStep()
    {
        var (starts, columns, values) = Entries;
        for (var row = 0; row < Entries.Order; row++)
        {
            double whole = 0;
            double own = 0;
            double size = 0;
            for (var k = starts[row]; k < starts[row + 1]; k++)
            {
                var distance = Math.Abs(columns[k] - row);
                whole += values[k];
                own += (BlockSize == 2 ? distance % 2 : distance % 3) == 0 ? values[k] : 0;
                size += Math.Abs(values[k]);
            }

            if (Math.Abs(whole) < 1e-6 * size && Math.Abs(own) > 1e-2 * size)
                return true;
        }

        return false;
    }
}
