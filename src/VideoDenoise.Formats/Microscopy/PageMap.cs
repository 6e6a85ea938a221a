using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Microscopy;

/// <summary>A page of the file that was opened, or of the one whose path is <paramref name="File"/>.</summary>
internal readonly record struct PageAddress(long Page, string? File = null);

/// <summary>A page with the place that an index, or its file's name, gives it.</summary>
internal readonly record struct ListedPage(long Position, long Time, long Slice, long Channel, PageAddress Address);

/// <summary>Which TIFF page holds each layer of each time point, and what else the microscope's program says.</summary>
/// <param name="Axes">What a time point holds.</param>
/// <param name="Frames">How many time points there should be.</param>
/// <param name="Locate">Takes a time point and a layer. Null where the page is missing.</param>
internal sealed record PageMap(Axes Axes, long Frames, Func<long, int, PageAddress?> Locate)
{
    /// <summary>The kind of TIFF, in words.</summary>
    public string? Kind { get; init; }

    /// <summary>No time point from here on is whole, whatever the header claims. Null leaves it to the pages.</summary>
    public long? Bound { get; init; }

    public Rational? Rate { get; init; }

    /// <summary>When a time point was taken, from any origin.</summary>
    public Func<long, long>? Nanoseconds { get; init; }

    /// <summary>In seconds, where all planes have the same.</summary>
    public double? Exposure { get; init; }

    public Calibration? Calibration { get; init; }

    public IReadOnlyList<string?> ChannelNames { get; init; } = [];

    public int SeriesCount { get; init; } = 1;

    /// <summary>The other files of the set, whichever series they belong to.</summary>
    public IReadOnlyList<string> OtherFiles { get; init; } = [];

    public static PageMap Plain(long pages) => new(Axes.None, pages, (time, _) => new(time));

    /// <summary>Pages that run through the axes in an <paramref name="order"/> such as CZT, fastest first.</summary>
    public static PageMap Ordered(string order, Axes axes, long frames) =>
        new(axes, frames, (time, layer) =>
            new(PlaneNumber(order, axes, frames, time, layer / axes.Channels, layer % axes.Channels)));

    public static bool IsOrder(string? order) => order?.Order().SequenceEqual("CTZ") == true;

    public static long PlaneNumber(string order, Axes axes, long frames, long time, long slice, long channel)
    {
        long number = 0;
        for (int axis = order.Length - 1; axis >= 0; axis--)
        {
            number = order[axis] switch
            {
                'C' => number * axes.Channels + channel,
                'Z' => number * axes.Slices + slice,
                _ => number * frames + time,
            };
        }

        return number;
    }

    /// <summary>The position that the request chooses. Each axis has the values that occur, in rising order.</summary>
    public static PageMap Listed(SourceRequest request, IReadOnlyList<ListedPage> all)
    {
        long[] positions = Values(all, page => page.Position);
        long position = positions[SeriesChoice.Of(request, positions.Length, index => $"position {positions[index]}")];
        ListedPage[] pages = [.. all.Where(page => page.Position == position)];
        long[] times = Values(pages, page => page.Time);
        long[] slices = Values(pages, page => page.Slice);
        long[] channels = Values(pages, page => page.Channel);
        var axes = Axes.Checked(channels.Length, slices.Length);
        var addresses = pages.DistinctBy(PlaceOf).ToDictionary(PlaceOf, page => (PageAddress?)page.Address);
        return new(axes, times.Length, (time, layer) =>
            addresses.GetValueOrDefault((times[time], slices[layer / axes.Channels], channels[layer % axes.Channels])))
        {
            Bound = times.Length,
            SeriesCount = positions.Length,
            OtherFiles = [.. all.Select(page => page.Address.File).OfType<string>()],
        };

        static long[] Values(IEnumerable<ListedPage> pages, Func<ListedPage, long> axis) =>
            [.. pages.Select(axis).Distinct().Order()];

        static (long, long, long) PlaceOf(ListedPage page) => (page.Time, page.Slice, page.Channel);
    }

    /// <summary>Programs label a plain stack as slices or as channels, so an only axis is taken as time.</summary>
    public PageMap WithOnlyAxisAsTime(SourceRequest request)
    {
        bool hasChannels = Axes.Channels > 1 && (Axes.Slices > 1 || Axes.Channels == request.ExpectedChannels);
        if (Frames > 1 || Axes.Layers == 1 || hasChannels)
        {
            return this;
        }

        if (Axes.Channels > 1)
        {
            request.Warn($"'{request.Path}' has one axis, labelled as {Axes}. It is taken as time.");
        }

        return this with
        {
            Axes = Axes.None,
            Frames = Axes.Layers,
            Locate = (time, _) => Locate(0, (int)time),
            Bound = Axes.Layers,
            Nanoseconds = Axes.Channels > 1 ? null : Nanoseconds,
            ChannelNames = [],
        };
    }
}
