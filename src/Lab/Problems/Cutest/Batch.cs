using System.Linq.Expressions;
using static System.Linq.Expressions.Expression;

namespace CgFunctional.Lab.Problems.Cutest;

/// <summary>
/// All the uses of one type, compiled on first need into one loop. It works in a single array: each use reads its variables from given
/// places, and writes its value and then its derivatives to the next places from <see cref="Output"/>.
/// </summary>
internal sealed class Batch
{
    private readonly double[] parameters;
    private readonly Lazy<Action<double[], int[], double[]>> values;
    private readonly Lazy<Action<double[], int[], double[]>> gradients;

    public Batch(FunctionBody body, int[] inputs, double[] parameters, int output)
    {
        Width = body.Variables.Length;
        Inputs = inputs;
        this.parameters = parameters;
        Output = output;
        values = new(() => Compile(body, withGradient: false));
        gradients = new(() => Compile(body, withGradient: true));
    }

    /// <summary>The variables of each use.</summary>
    public int Width { get; }

    public int[] Inputs { get; }

    public int Output { get; }

    public int End => Output + Inputs.Length / Width * (1 + Width);

    public void Run(double[] work, bool withGradient) => (withGradient ? gradients : values).Value(work, Inputs, parameters);

    private Action<double[], int[], double[]> Compile(FunctionBody body, bool withGradient)
    {
        var work = Parameter(typeof(double[]));
        var inputs = Parameter(typeof(int[]));
        var given = Parameter(typeof(double[]));
        var use = Variable(typeof(int));
        var done = Label();
        IndexExpression At(Expression array, int first, int stride, int offset) =>
            ArrayAccess(array, Add(Multiply(use, Constant(stride)), Constant(first + offset)));
        Expression[] turn =
        [
            IfThen(GreaterThanOrEqual(use, Constant(Inputs.Length / Width)), Break(done)),
            .. body.Variables.Select((variable, j) => Assign(variable, ArrayAccess(work, At(inputs, 0, Width, j)))),
            .. body.Parameters.Select((parameter, j) => Assign(parameter, At(given, 0, body.Parameters.Length, j))),
            .. body.Steps.Where(step => withGradient || !step.IsDerivative).Select(step => step.Code),
            .. body
                .Gradient.Where(_ => withGradient)
                .Prepend(body.Value)
                .Select((result, j) => Assign(At(work, Output, 1 + Width, j), result)),
            PreIncrementAssign(use),
        ];
        return Lambda<Action<double[], int[], double[]>>(
                Block([use, .. body.Locals], Assign(use, Constant(0)), Loop(Block(turn), done)),
                work,
                inputs,
                given
            )
            .Compile();
    }
}
