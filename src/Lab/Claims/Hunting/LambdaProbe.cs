using CgFunctional.Lab.Formulas;
using CgFunctional.Lab.Precision;

namespace CgFunctional.Lab.Claims;

/// <summary>Asks a lambda for its direction on behalf of a replay.</summary>
internal static class LambdaProbe
{
    /// <summary>
    /// A lambda works in doubles. Its error is taken as 1,000 times the most that it moves when its inputs move by a few roundings.
    /// </summary>
    public static StoredTurn Ask(Rule lambda, Ball[] inputs)
    {
        var random = new Random(0);
        double[] Answer(double nudge)
        {
            var moved = inputs.Select(
                (input, i) =>
                    new Binary64(
                        input.Approximation
                            + (
                                i is (int)Slot.K or (int)Slot.N
                                    ? 0
                                    : nudge * (2 * random.NextDouble() - 1) * (1e-15 * Math.Abs(input.Approximation) + input.Radius)
                            )
                    )
            );
            var products = StepInputs.ToProducts<Binary64>([.. moved]);
            var direction = lambda.Direction(products);
            return [lambda.Beta(products), direction.G, direction.D, direction.Y];
        }

        var values = Answer(0);
        double[][] nearby = [.. Enumerable.Range(0, 16).Select(_ => Answer(1))];
        return new StoredTurn(
            [.. values],
            [.. values.Select((value, i) => 1000 * nearby.Select(other => Math.Abs(other[i] - value)).Aggregate(Math.Max))]
        );
    }
}
