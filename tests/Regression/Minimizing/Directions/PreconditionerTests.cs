namespace CgFunctional.Tests.Regression.Minimizing.Directions;

public class PreconditionerTests
{
    [Fact]
    public void A_diagonal_is_inverted_once()
    {
        var diagonal = Preconditioner.FromDiagonal([2, 8]);
        var solved = new double[2];
        diagonal.Solve([1, 2], solved);
        Assert.Equal([0.5, 0.25], solved);
        Assert.Equal([0.5, 0.125], diagonal.InverseDiagonal ?? []);
        Assert.Equal("diagonal", $"{diagonal}");
        Assert.Empty(diagonal.Levels);
    }

    [Fact]
    public void A_given_inverse_fits_any_number_of_variables_and_a_diagonal_only_its_own()
    {
        static object Start(Preconditioner preconditioner) =>
            Cg.Minimize(x => x.Sum(entry => entry * entry), [1, 2, 3], new MinimizeOptions { Preconditioner = preconditioner }).Succeeded;
        var identity = Preconditioner.FromInverse((input, output) => input.CopyTo(output));
        Assert.Equal(("custom", true), (identity.Name, Start(identity)));
        Assert.Equal(true, Start(Preconditioner.FromDiagonal([1, 1, 1])));
        Refusal.Of(() => Start(Preconditioner.FromDiagonal([1, 1])), "preconditioner", "order 2, but there are 3 variables");
    }

    [Fact]
    public void A_wrong_argument_is_named()
    {
        Refusal.Of(() => Preconditioner.FromDiagonal([1, double.NaN]), "diagonal", "diagonal[1]");
        Refusal.Of(() => Preconditioner.FromInverse(null!), "solve", "null");
        Refusal.Of(() => Preconditioner.FromInverse((_, _) => { }, " "), "name", "whitespace");
    }
}
