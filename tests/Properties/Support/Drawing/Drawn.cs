using System.Collections;
using System.Globalization;
using System.Reflection;

namespace CgFunctional.Tests.Properties.Support;

/// <summary>
/// A value that a property can take as an argument. Its constructor draws it from <see cref="Choices"/>, and that gives FsCheck both a
/// generator and a shrinker. A failure prints its public properties.
/// </summary>
public abstract class Drawn(Choices draw)
{
    private const int MostItemsShown = 24;

    private readonly Choices choices = draw;

    /// <summary>For each kind of value in these tests, a type in which FsCheck finds its generator.</summary>
    internal static Type[] Generators { get; } =
    [
        .. from type in typeof(Drawn).Assembly.GetTypes()
        where type.IsSubclassOf(typeof(Drawn)) && type.GetConstructor([typeof(Choices)]) is not null
        select typeof(GeneratorOf<>).MakeGenericType(type),
    ];

    public static Arbitrary<T> Arbitrary<T>(Func<Choices, T> draw)
        where T : Drawn =>
        Arb.From(Gen.Choose(0, int.MaxValue - 1).Select(seed => draw(new Choices(new Random(seed)))), value => Shrink(value, draw));

    public override string ToString()
    {
        var properties = GetType().GetProperties(BindingFlags.Public | BindingFlags.Instance);
        return $"{{ {string.Join(", ", properties.Select(property => $"{property.Name} = {Show(property.GetValue(this))}"))} }}";
    }

    private static IEnumerable<T> Shrink<T>(T value, Func<Choices, T> draw)
        where T : Drawn
    {
        var made = value.choices.Made;
        var complexity = made.Complexity;
        var shrunk =
            from script in made.Simpler().OfType<GroupChoice>()
            let simpler = draw(new Choices(script))
            where simpler.choices.Made.Complexity.CompareTo(complexity) < 0
            select simpler;
        return shrunk;
    }

    private static string Show(object? value) =>
        value switch
        {
            null => "null",
            string text => $"\"{text}\"",
            IEnumerable items => ShowList([.. items.Cast<object?>()]),
            _ => string.Create(CultureInfo.InvariantCulture, $"{value}"),
        };

    private static string ShowList(object?[] items) =>
        $"[{string.Join(", ", items.Take(MostItemsShown).Select(Show))}{(items.Length > MostItemsShown ? $", ... of {items.Length}" : "")}]";

    private static class GeneratorOf<T>
        where T : Drawn
    {
        public static Arbitrary<T> Values => Arbitrary(draw => Assert.IsType<T>(Activator.CreateInstance(typeof(T), draw)));
    }
}
