namespace CgFunctional.Lab.Problems;

/// <summary>Returns a value, and adds its derivatives to a tally.</summary>
internal delegate double Summand(ReadOnlySpan<double> x, Tally g);

/// <summary>A gradient being summed. An empty one discards what it is given, for value-only calls.</summary>
internal readonly ref struct Tally(Span<double> gradient)
{
    private readonly Span<double> gradient = gradient;

    public bool IsWanted => !gradient.IsEmpty;

    public void Add(int index, double amount)
    {
        if ((uint)index < (uint)gradient.Length)
            gradient[index] += amount;
    }
}

/// <summary>The valid n: multiples of <paramref name="Step"/> from <paramref name="Least"/>, or that alone if the step is 0.</summary>
internal readonly record struct Dimensions(int Least, int Step)
{
    public static Dimensions From(int least) => new(least, 1);

    public static Dimensions MultiplesOf(int step) => new(step, step);

    public static Dimensions Exactly(int n) => new(n, 0);

    public override string ToString() =>
        Step switch
        {
            0 => $"= {Least}",
            1 => $">= {Least}",
            2 => "even",
            _ => $"a multiple of {Step}",
        };
}

/// <summary>The patterns that test problems are sums over. Each term returns its value and its derivatives; i counts from 1.</summary>
internal static class Shapes
{
    public static Func<int, int, double> Repeating(params double[] pattern) => (i, _) => pattern[(i - 1) % pattern.Length];

    public static double Square(double x) => x * x;

    public static double Cube(double x) => x * x * x;

    public static double Fourth(double x) => Square(x * x);

    public static Summand Each(Func<double, double, (double F, double A)> term) =>
        (x, g) =>
        {
            var sum = 0.0;
            for (var i = 0; i < x.Length; i++)
            {
                var (f, a) = term(i + 1, x[i]);
                sum += f;
                g.Add(i, a);
            }

            return sum;
        };

    public static Summand Pairs(Func<double, double, (double F, double A, double B)> term) => Twos(term, 2);

    /// <summary>Over each variable and its successor.</summary>
    public static Summand Chain(Func<double, double, (double F, double A, double B)> term) => Twos(term, 1);

    /// <summary>Over each variable and its two successors.</summary>
    public static Summand Triples(Func<double, double, double, (double F, double A, double B, double C)> term) =>
        (x, g) =>
        {
            var sum = 0.0;
            for (var i = 0; i + 2 < x.Length; i++)
            {
                var (f, a, b, c) = term(x[i], x[i + 1], x[i + 2]);
                sum += f;
                g.Add(i, a);
                g.Add(i + 1, b);
                g.Add(i + 2, c);
            }

            return sum;
        };

    public static Summand Fours(Func<double, double, double, double, (double F, double A, double B, double C, double D)> term) =>
        (x, g) =>
        {
            var sum = 0.0;
            for (var i = 0; i + 3 < x.Length; i += 4)
            {
                var (f, a, b, c, d) = term(x[i], x[i + 1], x[i + 2], x[i + 3]);
                sum += f;
                g.Add(i, a);
                g.Add(i + 1, b);
                g.Add(i + 2, c);
                g.Add(i + 3, d);
            }

            return sum;
        };

    /// <summary>Over each variable but the last, or all of them, paired with the first or the last.</summary>
    public static Summand WithHub(Index hub, int omitted, Func<double, double, (double F, double A, double Hub)> term) =>
        (x, g) =>
        {
            double sum = 0;
            double pull = 0;
            double centre = x[hub];
            for (var i = 0; i < x.Length - omitted; i++)
            {
                var (f, a, h) = term(x[i], centre);
                sum += f;
                pull += h;
                g.Add(i, a);
            }

            g.Add(hub.GetOffset(x.Length), pull);
            return sum;
        };

    /// <summary>A term in two chosen variables, which may be the same.</summary>
    public static Summand At(Index first, Index second, Func<double, double, (double F, double A, double B)> term) =>
        (x, g) =>
        {
            var (f, a, b) = term(x[first], x[second]);
            g.Add(first.GetOffset(x.Length), a);
            g.Add(second.GetOffset(x.Length), b);
            return f;
        };

    public static Summand Plus(this Summand left, Summand right) => (x, g) => left(x, g) + right(x, g);

    public static Summand ExceptLast(this Summand inner) => (x, g) => inner(x[..^1], g);

    private static Summand Twos(Func<double, double, (double F, double A, double B)> term, int stride) =>
        (x, g) =>
        {
            var sum = 0.0;
            for (var i = 0; i + 1 < x.Length; i += stride)
            {
                var (f, a, b) = term(x[i], x[i + 1]);
                sum += f;
                g.Add(i, a);
                g.Add(i + 1, b);
            }

            return sum;
        };
}
