using System.Globalization;
using CsCheck;

namespace VideoDenoise.Filters.Tests.Chains;

public class ChainParserTests
{
    private static readonly Parameter<int> Size = Parameter.Whole("size", 2, 1, 8, "");
    private static readonly Parameter<double> Gain = Parameter.Number("gain", 0.5, 0, 10, "");
    private static readonly Parameter<DayOfWeek> Day = Parameter.Choice("day", DayOfWeek.Monday, "");
    private static readonly Parameter<bool> Fast = Parameter.Switch("fast", true, "");
    private static readonly Step[] Known = [new("blur", [Size, Gain, Day, Fast]), new("plain", [])];

    [Fact]
    public void Steps_keep_their_order_and_their_own_values()
    {
        var steps = Parse("blur:size=3:day=friday,none,plain, BLUR : Gain = 1e-1 : fast=off");
        Assert.Equal(["blur", "plain", "blur"], steps.Select(step => step.Definition.Name));
        Assert.Equal((3, 0.5, DayOfWeek.Friday, true), Values(steps[0].Arguments));
        Assert.Equal((2, 0.1, DayOfWeek.Monday, false), Values(steps[2].Arguments));
    }

    [Fact]
    public void None_has_no_step() => Assert.Empty(Parse("none"));

    [Theory]
    [InlineData("bulr", "Did you mean 'blur'?")]
    [InlineData("sharpen", "'sharpen'. Choose from blur, plain, none.")]
    [InlineData("", "empty")]
    [InlineData("blur,", "empty")]
    [InlineData("none:size=2", "none has no parameter 'size'")]
    [InlineData("blur=size=3", "follow a colon")]
    [InlineData("blur,size=3", "follow a colon")]
    [InlineData("blur:gain=0,5", "decimals with a point")]
    [InlineData("blur:sise=3", "Did you mean 'size'?")]
    [InlineData("blur:3", "name=value")]
    [InlineData("plain:size=3", "It takes none.")]
    [InlineData("blur:size", "a whole number from 1 to 8")]
    [InlineData("blur:size=0", "a whole number from 1 to 8")]
    [InlineData("blur:size=9", "a whole number from 1 to 8")]
    [InlineData("blur:size=2.5", "a whole number from 1 to 8")]
    [InlineData("blur:gain=NaN", "a number from 0 to 10")]
    [InlineData("blur:gain=Infinity", "a number from 0 to 10")]
    [InlineData("blur:day=3", "one of sunday, monday")]
    [InlineData("blur:fast=maybe", "on or off")]
    [InlineData("blur:size=2:size=3", "given twice")]
    public void A_fault_is_named_with_its_remedy(string chain, string advice) =>
        Assert.Contains(advice, Assert.Throws<UsageException>(() => Parse(chain)).Message);

    [Fact]
    public void Numbers_are_read_the_same_in_any_locale()
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture =
            new("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." } };
        try
        {
            Assert.Equal(1.25, Parse("blur:gain=1.25")[0].Arguments.Get(Gain));
            Assert.Equal("0.5", Gain.DefaultText);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void Any_text_parses_or_is_a_usage_error()
    {
        string[] words = ["blur", "none", "size", "gain", ":", ",", "=", "3", "-", ".", " ", "é", "99999999999"];
        Gen.Int[0, words.Length - 1].Array[0, 8].Sample(
            picks =>
                Record.Exception(() => Parse(string.Concat(picks.Select(i => words[i])))) is null or UsageException,
                    seed: "0000000000001", iter: 2000, threads: 1);
    }

    [Fact]
    public void Every_default_of_the_catalogue_can_be_typed_back() =>
        Assert.All(Catalogue.Filters.SelectMany(filter => filter.Parameters),
            parameter => Assert.NotNull(parameter.Parse(parameter.DefaultText)));

    [Fact]
    public void A_diffusion_step_that_would_diverge_is_refused() =>
        Assert.Contains("0.03125", Assert.Throws<UsageException>(() => new FilterChain("fms:dt=0.05")).Message);

    private static List<(Step Definition, Arguments Arguments)> Parse(string chain) =>
        ChainParser.Parse(chain, Known, "filter");

    private static (int, double, DayOfWeek, bool) Values(Arguments given) =>
        (given.Get(Size), given.Get(Gain), given.Get(Day), given.Get(Fast));

    private sealed record Step(string Name, IReadOnlyList<Parameter> Parameters) : Definition(Name, "", Parameters);
}
