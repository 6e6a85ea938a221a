namespace VideoDenoise.Cli.Web;

/// <summary>The files of the folder <c>Page</c>, which are embedded in the assembly.</summary>
internal static class PageFiles
{
    public static Reply? Find(string name)
    {
        name = name.Length == 0 ? "index.html" : name;
        string? type = Path.GetExtension(name) switch
        {
            ".html" => "text/html",
            ".js" => "text/javascript",
            ".css" => "text/css",
            ".svg" => "image/svg+xml",
            _ => null,
        };
        using Stream? file = type is null ? null : typeof(PageFiles).Assembly.GetManifestResourceStream($"Page/{name}");
        if (file is null)
        {
            return null;
        }

        byte[] content = new byte[file.Length];
        file.ReadExactly(content);
        return new($"{type}; charset=utf-8", content);
    }
}
