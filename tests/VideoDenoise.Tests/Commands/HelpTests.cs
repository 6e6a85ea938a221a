using VideoDenoise.Cli.Commands;
using VideoDenoise.Cli.Parsing;

namespace VideoDenoise.Tests.Commands;

public class HelpTests
{
    [Fact]
    public void Each_commands_help_groups_every_option_and_ends_with_examples_that_parse()
    {
        var root = Root.Create();
        foreach (ToolCommand command in root.Subcommands.Cast<ToolCommand>())
        {
            string help = Help.Of(command);

            Assert.All(command.Options, option => Assert.Matches($@"\n  (-o, )?{option.Name} ", help));
            Assert.DoesNotContain("Other options", help);
            Assert.EndsWith(command.Examples[^1].Arguments, help);
            Assert.All(command.Examples, example =>
                Assert.Same(command, CommandLine.Parse(root, example.Arguments.Split(' ')).CommandResult.Command));
        }
    }

    [Fact]
    public void Help_for_a_command_is_its_own_help() => Assert.Equal(
        Programs.Tool("denoise", "--help").Succeeded().Output, Programs.Tool("help", "denoise").Succeeded().Output);

    [Theory]
    [InlineData("videodenoise comp", "compare")]
    [InlineData("videodenoise denoise in.cine --skip", "--skip-existing")]
    [InlineData("videodenoise denoise in.cine --preset bal", "balanced")]
    public void A_shell_is_told_how_to_complete_a_line(string line, string word) =>
        Assert.Equal(word + "\n", Programs.Tool($"[suggest:{line.Length}]", line).Succeeded().Output);

    [Theory]
    [InlineData("denoise in.cine --preset Best", "auto:preset=best")]
    [InlineData("live 0 --preset fast", "auto:preset=fast")]
    public void A_preset_is_short_for_a_chain(string line, string chain) =>
        Assert.Equal(chain, RunOptions.FilterOf(CommandLine.Parse(Root.Create(), line.Split(' '))));
}
