using System.Xml;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Microscopy;

/// <summary>What we need of an OME-TIFF's XML, in any version of the schema.</summary>
internal sealed class OmeDocument
{
    /// <summary>The namespace of the annotation that holds what OME has no field for.</summary>
    public const string OurNamespace = "videodenoise";

    private string? _element;
    private bool _isInOurAnnotation;

    public OmeDocument(string xml)
    {
        HeaderXml.Walk(xml.TrimStart('\uFEFF'), Visit);
        Images.RemoveAll(image => image.Runs.Count == 0);
    }

    /// <summary>What the XML calls the file that it stands in.</summary>
    public string? Uuid { get; private set; }

    /// <summary>The file that has the set's XML, where this one only points there.</summary>
    public string? MetadataFile { get; private set; }

    public List<OmeImage> Images { get; } = [];

    public string? OurAnnotation { get; private set; }

    /// <summary>Whether further axes, such as lifetime or angle, are folded into the usual three.</summary>
    public bool FoldsAxes { get; private set; }

    public bool SpansFiles => MetadataFile is not null
        || Images.SelectMany(image => image.Runs).Select(run => run.FileName).Distinct().Skip(1).Any();

    public static bool Recognises(string description) =>
        description.TrimStart('\uFEFF').StartsWith('<') && (description.Contains("<OME", StringComparison.Ordinal)
            || description.Contains(":OME ", StringComparison.Ordinal));

    private static long? Whole(XmlReader element, string name) => element.GetAttribute(name) is not { } text ? null
        : Numbers.Whole(text) is >= 0 and <= int.MaxValue and long number ? number
        : throw new InvalidDataException($"its XML has a {name} that is no count");

    private void Visit(XmlReader node)
    {
        if (node.NodeType == XmlNodeType.Element)
        {
            _element = node.LocalName;
            VisitElement(node, Images.LastOrDefault());
        }
        else if (node.NodeType == XmlNodeType.Text && _element == "Value" && _isInOurAnnotation)
        {
            (OurAnnotation, _isInOurAnnotation) = (node.Value, false);
        }
        else if (node.NodeType == XmlNodeType.Text && _element == "UUID" && Images is [.., { Runs: [_, ..] runs }])
        {
            runs[^1] = runs[^1] with { IsInOwnFile = node.Value.Trim() == Uuid };
        }
    }

    private void VisitElement(XmlReader element, OmeImage? image)
    {
        switch (element.LocalName)
        {
            case "OME":
                Uuid = element.GetAttribute("UUID");
                break;
            case "BinaryOnly":
                MetadataFile = element.GetAttribute("MetadataFile");
                break;
            case "CommentAnnotation":
                _isInOurAnnotation = element.GetAttribute("Namespace") == OurNamespace;
                break;
            case "ModuloAlongZ" or "ModuloAlongC" or "ModuloAlongT":
                FoldsAxes = true;
                break;
            case "Image":
                Images.Add(new() { Name = element.GetAttribute("Name") });
                break;
            case "StageLabel" when image is not null:
                image.Name = element.GetAttribute("Name") ?? image.Name;
                image.Place = PlaceOf(element);
                break;
            case "Pixels" when image is not null:
                while (element.MoveToNextAttribute())
                {
                    image.Pixels[element.LocalName] = element.Value;
                }

                break;
            case "Channel" or "LogicalChannel" when image is not null:
                image.ChannelNames.Add(element.GetAttribute("Name"));
                image.SamplesPerPixel = Math.Max(Whole(element, "SamplesPerPixel") ?? 1, image.SamplesPerPixel);
                break;
            case "TiffData" when image is not null:
                image.Runs.Add(RunOf(element));
                break;
            case "UUID" when image is { Runs: [_, ..] runs }:
                runs[^1] = runs[^1] with { FileName = element.GetAttribute("FileName"), IsInOwnFile = false };
                break;
            case "Plane" when image is not null:
                AddTimes(element, image);
                break;
        }
    }

    private static OmeRun RunOf(XmlReader data)
    {
        long? first = Whole(data, "IFD");
        long? count = Whole(data, "PlaneCount") ?? Whole(data, "NumPlanes") ?? (first is null ? null : 1);
        return new(Whole(data, "FirstT") ?? 0, Whole(data, "FirstZ") ?? 0, Whole(data, "FirstC") ?? 0, first ?? 0)
        {
            Count = count > 0 ? count : null,
        };
    }

    private static string? PlaceOf(XmlReader stage) =>
        (Numbers.Real(stage.GetAttribute("X")), Numbers.Real(stage.GetAttribute("Y"))) is ({ } x, { } y)
            ? $" at ({x.ToText()}, {y.ToText()})"
            : null;

    private static double? Seconds(XmlReader plane, string name) =>
        Numbers.Real(plane.GetAttribute(name)) * Rates.SecondsIn(plane.GetAttribute(name + "Unit"));

    private static void AddTimes(XmlReader plane, OmeImage image)
    {
        if (Seconds(plane, "ExposureTime") is { } exposure)
        {
            image.Exposures.Add(exposure);
        }

        if (Whole(plane, "TheC") is null or 0 && Seconds(plane, "DeltaT") is { } time)
        {
            image.Seconds.TryAdd((Whole(plane, "TheT") ?? 0, Whole(plane, "TheZ") ?? 0), time);
        }
    }
}
