namespace CgFunctional.Tests.Regression.Linear;

/// <summary>One matrix, in the forms that other programs write.</summary>
public class MatrixFormTests
{
    [Theory]
    [InlineData("1 1 4\n2 1 -1\n2 2 3\n3 2 -1\n3 3 2\n4 3 -1\n4 4 5\n")]
    [InlineData("row,col,value\r\n0,0,4\r\n0,1,-1\r\n1,1,3\r\n1,2,-1\r\n2,2,2\r\n2,3,-1\r\n3,3,5\r\n")]
    [InlineData("1,1, 1,1, 4.\n1,2, 1,1, -1.\n1,2, 1,2, 3.\n7,1, 1,2, -1.\n7,1, 7,1, 2.\n7,2, 7,1, -1.\n7,2, 7,2, 5.\n")]
    [InlineData("4,-1,0,0\n-1,3,-1,0\n0,-1,2,-1\n0,0,-1,5\n")]
    [InlineData("4,0;-1;0;0\n-1;3,0;-1;0\n0;-1;2;-1\n0;0;-1;5\n")]
    public void Text_without_a_banner_is_read(string text)
    {
        using var scratch = new Scratch();
        AssertIsTheMatrix(scratch.Write("a.txt", text));
    }

    [Theory]
    [InlineData("csr")]
    [InlineData("coo")]
    [InlineData("dia")]
    public void An_archive_from_SciPy_is_read(string form) => AssertIsTheMatrix(Paths.Fixture($"matrix-{form}.npz"));

    [Theory]
    [InlineData("a.txt", "2 2 4\n3 3 1\n", "from 0 or from 1")]
    [InlineData("a.rsa", "A title   KEY\n 4 1 1 2\nRSA    4    4    7    0\n", "Harwell-Boeing")]
    [InlineData("a.mat", "MATLAB 5.0 MAT-file, Platform: GLNXA64\0\0\0\0\u0001IM", "writematrix")]
    [InlineData("a.npz", "not an archive", "a.npz")]
    public void Other_forms_are_refused_with_a_remedy(string name, string text, string remedy)
    {
        using var scratch = new Scratch();
        Cgf.Run("solve", scratch.Write(name, text)).AssertRefused(remedy);
    }

    private static void AssertIsTheMatrix(string path) =>
        Assert.Equal([-6, -71, -810, 4900], MatrixMarket.ReadMatrix(path).Multiply([1, 10, 100, 1000]));
}
