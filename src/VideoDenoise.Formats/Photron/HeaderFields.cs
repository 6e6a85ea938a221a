using System.Text;
using System.Xml;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Photron;

/// <summary>
/// Reads the fields of a <c>.cih</c> (lines of <c>key : value</c>) or a <c>.cihx</c> (XML amid binary data).
/// </summary>
internal static class HeaderFields
{
    private const string RootStart = "<cih", RootEnd = "</cih>";

    /// <summary>
    /// A field's name is its key, or its path below the root element. Where one comes twice, the first counts.
    /// </summary>
    public static Dictionary<string, string> Read(InputFile file)
    {
        // A .cihx goes on with data for each frame, so it is the text that is limited and not the file.
        string text = Decode(file.Read(0, (int)Math.Min(file.Length, Limits.HeaderBytes)));
        bool isXml = Path.GetExtension(file.Name).Equals(".cihx", StringComparison.OrdinalIgnoreCase);
        if (!isXml || !text.Contains(RootEnd, StringComparison.Ordinal))
        {
            Limits.CheckHeader(file.Name, file.Length);
        }

        Dictionary<string, string> fields = new(StringComparer.OrdinalIgnoreCase);
        foreach ((string name, string value) in isXml ? Elements(text) : Lines(text))
        {
            fields.TryAdd(name, value);
        }

        return fields;
    }

    // Every field that matters is ASCII. Comments may be in any code page: in UTF-8, Shift-JIS and Latin-1 alike, no
    // byte of another character is a line end, a colon or an angle bracket, so they need not be understood.
    private static string Decode(byte[] bytes)
    {
        Encoding unmarked = bytes switch
        {
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        using StreamReader reader = new(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd();
    }

    private static IEnumerable<(string, string)> Lines(string text)
    {
        using StringReader reader = new(text);
        while (reader.ReadLine() is { } line)
        {
            if (line.Split(':', 2, StringSplitOptions.TrimEntries) is [var key, var value])
            {
                yield return (key, value);
            }
        }
    }

    private static List<(string, string)> Elements(string text)
    {
        int start = text.IndexOf(RootStart, StringComparison.Ordinal);
        int end = text.LastIndexOf(RootEnd, StringComparison.Ordinal);
        if (start < 0 || end < start)
        {
            throw new InvalidDataException("it holds no complete <cih> element");
        }

        if (text.AsSpan(0, start).Contains("<!DOCTYPE", StringComparison.Ordinal))
        {
            throw new InvalidDataException("it declares a document type, and entities are never expanded");
        }

        return Leaves(text[start..(end + RootEnd.Length)]);
    }

    private static List<(string, string)> Leaves(string xml)
    {
        const int DeepestField = 4, LongestName = 64;
        List<(string, string)> leaves = [];
        string[] path = new string[Limits.XmlDepth];
        HeaderXml.Walk(xml, reader =>
        {
            if (reader.NodeType == XmlNodeType.Element)
            {
                path[reader.Depth] = reader.LocalName.Length <= LongestName ? reader.LocalName : "";
            }
            else if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && reader.Depth <= DeepestField)
            {
                leaves.Add((string.Join('/', path, 1, reader.Depth - 1), reader.Value.Trim()));
            }
        });
        return leaves;
    }
}
