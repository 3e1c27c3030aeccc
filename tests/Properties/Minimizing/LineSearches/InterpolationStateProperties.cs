using CgFunctional.Pure.Minimizing;

namespace CgFunctional.Tests.Properties.Minimizing.LineSearches;

/// <summary>The state is packed, and must behave as a plain record would.</summary>
public class InterpolationStateProperties
{
    [Property]
    public void Each_mark_reads_as_it_was_last_set_whatever_the_others_are(Marks first, Marks second) =>
        Assert.Equal(second, Marks.Of(second.SetIn(first.SetIn(default))));

    [Theory]
    [InlineData(0, 0)]
    [InlineData(255, 255)]
    [InlineData(256, 255)]
    [InlineData(100_000, 255)]
    public void A_long_streak_does_not_wrap_round(int given, int kept) =>
        Assert.Equal(kept, new InterpolationState(given, 0, IsOff: false, IsEstimate: false).Streak);

    public sealed record Marks(bool IsOff, bool IsEstimate, bool IsGradientExact, bool WasEstimate)
    {
        internal static Marks Of(InterpolationState state) => new(state.IsOff, state.IsEstimate, state.IsGradientExact, state.WasEstimate);

        internal InterpolationState SetIn(InterpolationState state) =>
            state with
            {
                IsOff = IsOff,
                IsEstimate = IsEstimate,
                IsGradientExact = IsGradientExact,
                WasEstimate = WasEstimate,
            };
    }
}
