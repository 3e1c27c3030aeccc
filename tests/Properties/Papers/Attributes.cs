namespace CgFunctional.Tests.Properties.Papers;

/// <summary>A class of lemmas. Each runs on 200 functions, and prints what was drawn.</summary>
[AttributeUsage(AttributeTargets.Class)]
public sealed class LemmasAttribute : PropertiesAttribute
{
    public LemmasAttribute()
    {
        Arbitrary = [typeof(Hypotheses)];
        MaxTest = 200;
        MaxRejected = 400;
        QuietOnSuccess = false;
    }
}

/// <summary>The id under which <c>cgf verify</c> and <c>cgf prove</c> know the lemma.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class ClaimAttribute(string id) : Attribute
{
    public string Id => id;
}
