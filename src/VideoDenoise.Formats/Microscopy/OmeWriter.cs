using System.Text;
using System.Xml;
using System.Xml.Linq;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Microscopy;

/// <summary>The XML of an OME-TIFF with one image, whose pages run through channels, slices and time.</summary>
internal static class OmeWriter
{
    private static readonly XNamespace Schema = "http://www.openmicroscopy.org/Schemas/OME/2016-06";
    private static readonly string[] Endings = [".ome.tif", ".ome.tiff", ".ome.btf", ".ome.tf8"];

    public static bool Names(string path) =>
        Array.Exists(Endings, ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    /// <summary>The <paramref name="annotation"/> is what we read back, and OME has no field for.</summary>
    public static string Write(ClipInfo clip, FrameFormat page, long pages, Rational? rate, string annotation)
    {
        const string AnnotationId = "Annotation:0";
        XElement ome = Element("OME", [("Creator", "VideoDenoise")],
            Element("Image", [("ID", "Image:0")],
                Pixels(clip, page, pages, rate),
                Element("AnnotationRef", [("ID", AnnotationId)])),
            Element("StructuredAnnotations", [],
                Element("CommentAnnotation", [("ID", AnnotationId), ("Namespace", OmeDocument.OurNamespace)],
                    Element("Value", [], annotation))));

        // A TIFF's text is ASCII, so the writer is to escape all else.
        using MemoryStream bytes = new();
        XmlWriterSettings settings = new()
        {
            Encoding = Encoding.ASCII,
            OmitXmlDeclaration = true,
            NewLineChars = "\n",
            CheckCharacters = false,
        };
        using (var writer = XmlWriter.Create(bytes, settings))
        {
            ome.WriteTo(writer);
        }

        return """<?xml version="1.0" encoding="UTF-8"?>""" + Encoding.ASCII.GetString(bytes.ToArray());
    }

    private static XElement Pixels(ClipInfo clip, FrameFormat page, long pages, Rational? rate)
    {
        Calibration? scale = clip.Details.Calibration;
        string type = page.SampleType switch
        {
            SampleType.Float => "float",
            SampleType.Signed => $"int{8 * page.BytesPerSample}",
            _ => $"uint{8 * page.BytesPerSample}",
        };
        (string, object?)[] attributes =
        [
            ("ID", "Pixels:0"), ("DimensionOrder", "XYCZT"), ("Type", type), ("SignificantBits", page.BitDepth),
            ("BigEndian", false), ("Interleaved", page.PlaneCount > 1),
            ("SizeX", page.Width), ("SizeY", page.Height), ("SizeC", clip.Axes.Channels * page.PlaneCount),
            ("SizeZ", clip.Axes.Slices), ("SizeT", pages / clip.Axes.Layers),
            .. Length('X', scale?.MicronsPerUnit / scale?.Across.Value),
            .. Length('Y', scale?.MicronsPerUnit / scale?.Down.Value),
            .. Length('Z', scale?.MicronsPerUnit * scale?.SliceSpacing),
            ("TimeIncrement", rate?.Inverse.Value), ("TimeIncrementUnit", rate is null ? null : "s"),
        ];
        IEnumerable<XElement> channels = Enumerable.Range(0, clip.Axes.Channels).Select(channel => Element("Channel",
        [
            ("ID", $"Channel:0:{channel}"), ("Name", clip.Details.ChannelNames.ElementAtOrDefault(channel)),
            ("SamplesPerPixel", page.PlaneCount),
        ]));
        return Element("Pixels", attributes, channels, Element("TiffData", [("IFD", 0), ("PlaneCount", pages)]));
    }

    // The scale was held as a ratio, whose last digits are no part of it.
    private static (string, object?)[] Length(char axis, double? microns) => microns is not > 0 ? [] :
    [
        ($"PhysicalSize{axis}", microns.Value.ToDigits(7)),
        ($"PhysicalSize{axis}Unit", "µm"),
    ];

    private static XElement Element(string name, (string Name, object? Value)[] attributes, params object[] content) =>
        new(Schema + name,
            attributes.Where(pair => pair.Value is not null).Select(pair => new XAttribute(pair.Name, pair.Value!)),
            content);
}
