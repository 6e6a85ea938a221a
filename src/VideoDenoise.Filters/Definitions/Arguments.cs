namespace VideoDenoise.Filters.Definitions;

/// <summary>The checked values that one step of a chain was given.</summary>
internal sealed class Arguments(IReadOnlyDictionary<string, object> given)
{
    public T Get<T>(Parameter<T> parameter) where T : struct =>
        given.TryGetValue(parameter.Name, out object? value) ? (T)value : parameter.Default;
}
