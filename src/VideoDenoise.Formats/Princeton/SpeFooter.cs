using System.Text;
using System.Xml;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Princeton;

/// <summary>
/// The XML that ends a version 3 file. It says how a frame is laid out: its regions in turn, and then its metadata.
/// </summary>
internal sealed class SpeFooter
{
    private string? _section, _metaFormat, _metaBlock;
    private long _pixelBytes, _regionOffset, _metaOffset;

    public SpeFooter(InputFile file, long offset)
    {
        Limits.CheckHeader(file.Name, file.Length - offset);
        string xml = Encoding.UTF8.GetString(file.Read(offset, (int)(file.Length - offset)));
        HeaderXml.Walk(xml.Trim('\0', '\uFEFF'), Visit);
        if (Regions.Count == 0)
        {
            throw new InvalidDataException("its footer lists no region");
        }
    }

    public long Stride { get; private set; }

    /// <summary>Each with its offset in a frame.</summary>
    public List<(long Width, long Height, long Offset)> Regions { get; } = [];

    /// <summary>Where in a frame its first time stamp lies.</summary>
    public (long Offset, long StepsPerSecond)? Stamp { get; private set; }

    private static long Number(XmlReader element, string name) =>
        Numbers.Whole(element.GetAttribute(name)) is > 0 and <= uint.MaxValue and long number
            ? number
            : throw new InvalidDataException($"its footer gives no {name}");

    private void Visit(XmlReader node)
    {
        if (node.NodeType != XmlNodeType.Element)
        {
            return;
        }

        _section = node.Depth == 1 ? node.LocalName : _section;
        switch (_section, node.Depth, node.GetAttribute("type"))
        {
            case ("DataFormat", 2, "Frame"):
                (_pixelBytes, Stride) = (Number(node, "size"), Number(node, "stride"));
                _metaFormat = node.GetAttribute("metaFormat");
                break;
            case ("DataFormat", 3, "Region"):
                Regions.Add((Number(node, "width"), Number(node, "height"), _regionOffset));
                _regionOffset += Number(node, "stride");
                break;
            case ("MetaFormat", 2, _):
                (_metaBlock, _metaOffset) = (node.GetAttribute("id"), _pixelBytes);
                break;
            case ("MetaFormat", 3, _) when _metaFormat is null || _metaBlock == _metaFormat:
                if (node.LocalName == "TimeStamp" && _metaOffset + sizeof(long) <= Stride)
                {
                    Stamp ??= (_metaOffset, Number(node, "resolution"));
                }

                _metaOffset += Number(node, "bitDepth") / 8;
                break;
        }
    }
}
