using Xunit.v3;

namespace VideoDenoise.Testing;

/// <summary>Marks the tests that <c>.ci/run</c> repeats with each release of FFmpeg.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class UsesFfmpegAttribute : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("Uses", "FFmpeg")];
}
