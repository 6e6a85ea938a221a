using Xunit.v3;

namespace VideoDenoise.Testing;

/// <summary>Marks the tests that <c>scripts/test</c> leaves to <c>.ci/run</c>, to stay quick.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class TakesLongAttribute : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("Takes", "Long")];
}
