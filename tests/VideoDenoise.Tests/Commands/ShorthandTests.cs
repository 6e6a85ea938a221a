using VideoDenoise.Cli.Commands;
using VideoDenoise.Cli.Parsing;

namespace VideoDenoise.Tests.Commands;

public class ShorthandTests
{
    [Theory]
    [InlineData("denoise in.cine --strength 1.5", "auto:strength=1.5")]
    [InlineData("live 0 --strength 0.5 --preset fast", "auto:preset=fast:strength=0.5")]
    [InlineData("denoise in.cine --preset best --filter auto:hot=off", "auto:hot=off:preset=best")]
    [InlineData("denoise in.cine --strength 2 --filter rotf,AUTO:preset=best", "rotf,AUTO:preset=best:strength=2")]
    [InlineData("try in.cine --strength 1 --strength 2", "auto:strength=1 auto:strength=2")]
    [InlineData("try in.cine --preset best --filter auto --filter median", "auto:preset=best auto median")]
    [InlineData("try in.cine --preset fast --preset best --filter auto:hot=off --filter median --strength 2",
        "auto:hot=off:preset=fast:strength=2 auto:hot=off:preset=best:strength=2 median")]
    public void Preset_and_strength_go_into_the_chain(string line, string chains) => Assert.Equal(chains, ChainsOf(line));

    [Theory]
    [InlineData("denoise in.cine --preset best --filter auto:Preset=fast", "both set the preset")]
    [InlineData("live 0 --strength 2 --filter auto:strength=1", "both set the strength")]
    [InlineData("denoise in.cine --strength 2 --filter median", "--strength is for auto")]
    [InlineData("try in.cine --strength 2 --filter median", "--strength is for auto")]
    [InlineData("denoise in.cine --strength 1,5", "--strength cannot be '1,5'. Give a number from 0 to 4.")]
    public void A_conflict_is_named(string line, string error) =>
        Assert.Contains(error, Assert.Throws<UsageException>(() => ChainsOf(line)).Message);

    private static string ChainsOf(string line)
    {
        string[] words = line.Split(' ');
        var parse = CommandLine.Parse(Root.Create(), words);
        return words[0] == "try" ? string.Join(' ', ChainOptions.Of(parse)) : RunOptions.FilterOf(parse);
    }
}
