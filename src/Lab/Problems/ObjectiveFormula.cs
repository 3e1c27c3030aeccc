using System.Collections.Concurrent;
using System.Collections.Immutable;
using CgFunctional.Lab.Files;
using CgFunctional.Lab.Formulas;

namespace CgFunctional.Lab.Problems;

/// <summary>Builds a problem from a formula and a start, working out what the variables are.</summary>
internal static class ObjectiveFormula
{
    public static Problem Create(string text, StartPoint start, int? n, Parameters parameters)
    {
        var source = new Source("objective", text);
        var syntax = Parser.Parse(source);
        var variables = VariablesOf(syntax, start, parameters);
        var size = Problem.RequireSize(variables.IsEmpty ? SizeOfIndexed(start, n) : variables.Length);
        var program = new ObjectiveCompiler(source, parameters, variables, size).Compile(syntax);
        RequireAgreement(variables, size, start, n);
        var x = Problem.Repeat(start.Values.IsEmpty ? [0] : start.Values, size);
        var machine = new ObjectiveMachine(program);
        machine.Evaluate(x.AsSpan(), new double[size]);
        if (machine.BadIndex is (var column, var index))
            throw source.Error(column, $"x[{index}] does not exist; the index must be a whole number from 1 to n = {size}");
        return new Problem(text, Share(program, machine, size).With(names: i => variables.IsEmpty ? $"x[{i + 1}]" : variables[i]), x)
        {
            Variables = variables,
            Definition = $"{text} {string.Join(' ', parameters.Used.Select(p => $"{p.Name}={Numbers.Write(p.Value)}"))}",
        };
    }

    /// <summary>Those that the start names, or else the formula's own; none for a formula in x[i].</summary>
    private static ImmutableArray<string> VariablesOf(Syntax syntax, StartPoint start, Parameters parameters)
    {
        if (!start.Names.IsEmpty)
            return start.Names;
        if (syntax.SelfAndDescendants().Any(node => node is IndexSyntax))
            return [];
        var free = FreeNames(syntax, parameters);
        return free.IsEmpty ? throw new InputException($"The objective has no variables.") : free;
    }

    private static int SizeOfIndexed(StartPoint start, int? n) =>
        n ?? (start.Values.IsEmpty ? throw new InputException($"A formula in x[i] needs --n, or a start in --x0.") : start.Values.Length);

    private static void RequireAgreement(ImmutableArray<string> variables, int size, StartPoint start, int? n)
    {
        var startFits = variables.IsEmpty || start.Values.Length <= 1 || start.Values.Length == size;
        if (startFits && (n is null || n == size))
            return;
        var names = Names.Shorten(string.Join(", ", variables));
        throw new InputException($"The objective has {size} variable{(size == 1 ? "" : "s")} ({names}), not {n ?? start.Values.Length}.");
    }

    /// <summary>Shorter names first, so that x2 comes before x10.</summary>
    private static ImmutableArray<string> FreeNames(Syntax syntax, Parameters parameters)
    {
        var bound = syntax.SelfAndDescendants().OfType<SumSyntax>().Select(sum => sum.Index).Concat(parameters.Names).Append("pi");
        var names = syntax
            .SelfAndDescendants()
            .OfType<NameSyntax>()
            .Select(name => name.Name)
            .Except(bound, StringComparer.OrdinalIgnoreCase);
        return [.. names.OrderBy(name => name.Length).ThenBy(name => name, StringComparer.OrdinalIgnoreCase)];
    }

    /// <summary>Each call borrows a machine, so the objective is safe on many threads.</summary>
    private static Objective Share(ObjectiveProgram program, ObjectiveMachine first, int size)
    {
        ConcurrentBag<ObjectiveMachine> idle = [first];
        return Objective.From(Evaluate, x => Evaluate(x, default), (x, gradient) => Evaluate(x, gradient));

        double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
        {
            if (x.Length != size)
                throw new InputException($"The objective has {size} variables, but was given {x.Length}.");
            var machine = idle.TryTake(out var spare) ? spare : new ObjectiveMachine(program);
            var value = machine.Evaluate(x, gradient);
            idle.Add(machine);
            return value;
        }
    }
}
