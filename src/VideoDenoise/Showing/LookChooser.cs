using System.Numerics;
using VideoDenoise.Filters.Showing;
using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Showing;

/// <summary>Settles what a <see cref="ShowSettings"/> leaves open, from a clip's header and its light.</summary>
/// <param name="clip">What the source says.</param>
/// <param name="measure">Gives the clip's light, which stays its own. It is called only where that is needed.</param>
/// <param name="warn">Takes one line for each wish that means nothing for this clip.</param>
internal sealed class LookChooser(ClipInfo clip, Func<LightSamples> measure, Action<string> warn)
{
    private readonly Lazy<LightSamples> _light = new(measure);
    private readonly CameraRecord _camera = clip.Details.Camera;

    /// <summary>The look, and the options that spell out what was chosen, if anything was.</summary>
    public (Look Look, string? Choice) Choose(ShowSettings request)
    {
        FrameFormat format = clip.Format;
        Levels sensor = _camera.Levels ?? Levels.Whole(format);
        bool isAuto = request.Levels is { Given: null } || (request.Levels is null && !format.FitsUInt16);
        Levels? levels = isAuto ? null : request.Levels?.Given ?? sensor;
        ColourBalance balance = ColourBalance.None;
        bool isBalanced = request.WhiteBalance is not null && format.Layout != Layout.Grey;
        if (isBalanced)
        {
            // Where no black level is recorded, the gains turn about the level that is shown as black.
            levels = _camera.Levels is null && isAuto ? _light.Value.ChooseLevels() : levels;
            sensor = _camera.Levels ?? sensor with { Low = levels!.Value.Low };
            balance = Balance(request.WhiteBalance!, sensor);
        }
        else if (request.WhiteBalance is not null)
        {
            warn("--white-balance does nothing, since the clip is grey.");
        }

        if (isAuto)
        {
            Levels found = _light.Value.ChooseLevels(balance.Gains, isBalanced ? sensor.Low : 0);
            levels = Levels.Around(levels?.Low ?? found.Low, Math.Min(found.High, sensor.High), format);
        }

        Look look = new(levels!.Value) { Gamma = request.Gamma ?? 1 };
        string?[] chosen =
        [
            isAuto ? $"--levels {look.Levels}" : null,
            isBalanced && request.WhiteBalance is { Given: null } ? $"--white-balance {balance}" : null,
        ];
        string choice = string.Join(' ', chosen.OfType<string>());
        return (isBalanced ? look with { Balance = balance, Sensor = sensor } : look, choice is "" ? null : choice);
    }

    private ColourBalance Balance(ShowSettings.BalanceChoice choice, Levels sensor)
    {
        if (choice.IsCameras)
        {
            return _camera.Balance ?? throw new DenoiseException(
                "The clip records no white balance. Give --white-balance auto, or gains such as 1.8:1:1.5.");
        }

        Vector3 gains = choice.Given ?? _light.Value.ChooseGains(sensor);
        return (_camera.Balance ?? ColourBalance.None) with { Gains = gains };
    }
}
