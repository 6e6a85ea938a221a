using VideoDenoise.Cli.Jobs;
using VideoDenoise.Cli.Output;
using VideoDenoise.Cli.Parsing;
using VideoDenoise.Cli.Review;
using VideoDenoise.Cli.Web;

namespace VideoDenoise.Cli.Commands;

internal static class ViewCommand
{
    public const string Name = "view";

    private static readonly Argument<string?> Input = new("INPUT")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "A clip to open, or a folder to browse. Only that folder, or the clip's, is read and written. "
            + "[default: the current folder]",
    };

    public static Command Create()
    {
        ToolCommand command = new(Name, "Review, tune and export a clip in a browser.")
        {
            Examples =
            [
                ("Open a camera's file. The word view may be left out.", "view shot.cine"),
                ("Browse the current folder.", "view"),
                ("Serve a capture computer's files, for ssh -L 8080:127.0.0.1:8080.", "view shots/ --port 8080 --no-browser"),
            ],
        };
        command.Add(Input);
        command.AddGroup("Serving", WebOptions.All);
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult parse)
    {
        string input = parse.GetValue(Input) ?? ".", path = Path.GetFullPath(input);
        bool isFolder = Directory.Exists(path);
        if (!isFolder && !File.Exists(path))
        {
            throw new DenoiseException($"There is no file or folder '{input}'. Check its name.");
        }

        using Interruption interruption = new(keepsNothing: true);
        using ReviewRoutes review = isFolder ? new(new(path), null) : new(new(Path.GetDirectoryName(path)!), Path.GetFileName(path));
        Routes routes = new();
        review.AddTo(routes);
        using WebServer server = WebOptions.Serve(parse, routes);
        Terminal.Say("The viewer is running. Ctrl-C ends it.");
        interruption.Stop.WaitHandle.WaitOne();
        return ExitStatus.Done;
    }
}
