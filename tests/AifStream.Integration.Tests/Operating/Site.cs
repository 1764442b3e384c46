using System.Net;
using System.Text.RegularExpressions;
using AifStream.Integration.Tests.Harness;

namespace AifStream.Integration.Tests.Operating;

/// <summary>What a process serves over HTTP, at the loopback address that it logs.</summary>
internal sealed partial class Site(Uri address)
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

    public Uri Address => address;

    public static async Task<Site> OfAsync(WorkerProcess process)
    {
        await Eventually.Async(
            () => process.HasExited || Announcement().IsMatch(process.Log), () => $"an address in:\n{process.Log}");
        Assert.False(process.HasExited, process.Log);
        return new Site(new Uri($"http://127.0.0.1:{Announcement().Match(process.Log).Groups[1]}"));
    }

    public (HttpStatusCode Status, string Text) Get(string route, string? host = null)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(address, route));
        request.Headers.Host = host;
        using var reply = Http.Send(request);
        using var reader = new StreamReader(reply.Content.ReadAsStream());
        return (reply.StatusCode, reader.ReadToEnd());
    }

    /// <summary>Waits until a route's reply holds <paramref name="text"/>, and returns its status.</summary>
    public async Task<HttpStatusCode> AwaitAsync(string route, string text)
    {
        (HttpStatusCode Status, string Text) reply = default;
        await Eventually.Async(
            () => (reply = Get(route)).Text.Contains(text, StringComparison.Ordinal),
            () => $"'{text}' at {route}:\n{reply.Text}");
        return reply.Status;
    }

    // The worker's line, or that of Prometheus.
    [GeneratedRegex(@"(?:metrics are at http://|Listening on"" address=)\S+?:(\d+)(?=[\s""])")]
    private static partial Regex Announcement();
}
