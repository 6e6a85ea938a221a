using System.Net;
using static VideoDenoise.Live.GenICam.Aravis;
using static VideoDenoise.Live.GenICam.AravisLibrary;

namespace VideoDenoise.Live.GenICam;

/// <summary>Finds cameras on USB and, by a broadcast that takes a second, on every network. None is opened.</summary>
internal static class Discovery
{
    public const string Prefix = "genicam:";

    /// <summary>A line for each camera.</summary>
    public static IEnumerable<string> List() =>
        Find().Select(camera => $"{Prefix}{camera.Id}  {camera.Protocol}  ({camera.Address})");

    /// <summary>Has Aravis look anew, unless it is given an address: a camera may come back at another.</summary>
    public static string Locate(string id)
    {
        if (id == "")
        {
            return OnlyId();
        }

        if (!IPAddress.TryParse(id, out _))
        {
            arv_update_device_list();
        }

        return id;
    }

    private static string OnlyId() => Find() switch
    {
        [var only] => only.Id,
        [] => throw new DenoiseException("No GigE Vision or USB3 Vision camera was found. "
            + "Check its power and cable; for GigE its subnet and the firewall, for USB your permissions."),
        var all => throw new UsageException(
            $"There are {all.Length} cameras. Name one: {string.Join(", ", all.Select(one => Prefix + one.Id))}."),
    };

    private static (string Id, string Protocol, string Address)[] Find()
    {
        arv_update_device_list();
        return [.. Enumerable.Range(0, (int)arv_get_n_devices()).Select(index => Describe((uint)index))];
    }

    private static (string, string, string) Describe(uint index) =>
        (Text(arv_get_device_id(index)), Text(arv_get_device_protocol(index)), Text(arv_get_device_address(index)));
}
