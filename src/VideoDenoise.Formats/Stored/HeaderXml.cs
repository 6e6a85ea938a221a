using System.Xml;

namespace VideoDenoise.Formats.Stored;

/// <summary>Walks the XML in a file's header. Nothing is fetched, and no entity is expanded.</summary>
internal static class HeaderXml
{
    /// <summary>Shows <paramref name="visit"/> every node in turn.</summary>
    /// <exception cref="InvalidDataException">It is broken, too deep, or declares a document type.</exception>
    public static void Walk(string xml, Action<XmlReader> visit)
    {
        try
        {
            using var reader = XmlReader.Create(new StringReader(xml),
                new() { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null, CheckCharacters = false });
            while (reader.Read())
            {
                if (reader.NodeType == XmlNodeType.Element && reader.Depth >= Limits.XmlDepth)
                {
                    throw new InvalidDataException($"its XML nests past the limit of {Limits.XmlDepth} levels");
                }

                visit(reader);
            }
        }
        catch (XmlException error)
        {
            throw new InvalidDataException(
                xml.Contains("<!DOCTYPE", StringComparison.Ordinal)
                    ? "it declares a document type, and entities are never expanded"
                    : $"its XML is broken ({error.Message.TrimEnd('.')})",
                error);
        }
    }
}
