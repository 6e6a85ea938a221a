using VideoDenoise.Filters.Adapters;

namespace VideoDenoise.Filters.Chains;

/// <summary>A parsed and checked chain of filters, not yet tied to a clip.</summary>
internal sealed class FilterChain(string text)
{
    private readonly List<(FilterDefinition Definition, Arguments Arguments)> _steps =
        ChainParser.Parse(text, Catalogue.Filters, "filter");

    public string Text => text;

    public bool IsTemporal => _steps.Exists(step => step.Definition.IsTemporal);

    /// <summary>The stages to run in order, each from and to the context's format. <c>none</c> has no stage.</summary>
    public IFilter[] Build(FilterContext context)
    {
        List<IFilter> stages = [];
        for (int next = 0; next < _steps.Count;)
        {
            // Filters that need the frame converted share one conversion with those that follow them.
            FilterFactory[] run = context.Format.Layout is Layout.Yuv or Layout.Bayer
                ? [.. _steps.Skip(next).TakeWhile(step => !step.Definition.TakesAnyLayout).Select(Factory)]
                : [];
            stages.Add(Stage(context, run.Length == 0 ? Factory(_steps[next]) : frame => Converted(frame, run)));
            next += Math.Max(run.Length, 1);
        }

        return [.. stages];
    }

    /// <summary>A stage whose filters see neither alpha nor interlacing.</summary>
    public static IFilter Stage(FilterContext context, FilterFactory create) => context.Format switch
    {
        { HasAlpha: true } => new AlphaAdapter(context, opaque => Stage(opaque, create)),
        { Fields: FieldOrder.Progressive } => create(context),

        // A field of a mosaic would lack a colour, and each colour's rows lie in one field anyway.
        { Layout: Layout.Bayer } or { Height: 1 } =>
            create(context with { Format = context.Format with { Fields = FieldOrder.Progressive } }),
        _ => new FieldAdapter(context, create),
    };

    private static FilterFactory Factory((FilterDefinition Definition, Arguments Arguments) step) =>
        context => step.Definition.Create(step.Arguments, context);

    private static IFilter Converted(FilterContext context, FilterFactory[] run)
    {
        IFilter Create(FilterContext converted) =>
            run is [var only] ? only(converted) : new FilterSequence(converted, run);

        return context.Format.Layout == Layout.Yuv
            ? new YuvAdapter(context, Create)
            : new BayerAdapter(context, Create);
    }
}
