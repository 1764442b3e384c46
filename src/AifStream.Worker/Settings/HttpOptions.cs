using System.Net;
using AifStream.Forest;

namespace AifStream.Worker.Settings;

/// <summary>The <c>Http</c> section of the settings.</summary>
internal sealed record HttpOptions
{
    /// <summary>
    /// Where to listen, with <c>;</c> between addresses. Port 0 picks a free port, and an empty text serves nothing.
    /// Default <c>http://127.0.0.1:9464</c>.
    /// </summary>
    public string Urls { get; init; } = "http://127.0.0.1:9464";

    /// <summary>
    /// Whether to serve the live page, which shows keys and values. Default unset: only in <c>demo</c>.
    /// </summary>
    public bool? Page { get; init; }

    /// <summary>
    /// How long the worker's loop may stand still before <c>/health/live</c> fails. Default 2m; at least 1s.
    /// </summary>
    public TimeSpan StuckAfter { get; init; } = TimeSpan.FromMinutes(2);

    /// <summary>Each address of <see cref="Urls"/>.</summary>
    public IReadOnlyList<string> Addresses =>
        Urls.Split([';', ','], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    public IEnumerable<SettingError> Validate()
    {
        foreach (var address in Addresses.Where(address => !IsAddress(address)))
        {
            yield return new("Http:Urls", $"must be http://, an IP address or *, and a port, but is '{address}'.");
        }

        if (StuckAfter < TimeSpan.FromSeconds(1))
        {
            yield return new("Http:StuckAfter", "must be at least 1s.");
        }
    }

    // By hand, because System.Uri refuses http://*:9464.
    private static bool IsAddress(string address)
    {
        const string Scheme = "http://";
        if (!address.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        var hostAndPort = address.AsSpan(Scheme.Length).TrimEnd('/');
        var colon = hostAndPort.LastIndexOf(':');
        return colon > 0 && IsHost(hostAndPort[..colon]) && ushort.TryParse(hostAndPort[(colon + 1)..], out _);
    }

    // No other names, because Kestrel would take any of them to mean every interface.
    private static bool IsHost(ReadOnlySpan<char> host) =>
        host is "127.0.0.1" or "localhost" or "*" or "+" || IPAddress.TryParse(host, out _);
}
