using System.Net;
using System.Net.Sockets;
using AifStream.Forest;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;

namespace AifStream.Worker.Hosting;

/// <summary>Binds the HTTP server's sockets, and remembers where they ended up.</summary>
/// <param name="mayMove">Whether a free port will do where the one asked for is busy.</param>
internal sealed class HttpListeners(bool mayMove)
{
    private readonly List<string> _addresses = [];

    /// <summary>An address to browse to for each socket.</summary>
    public IReadOnlyList<string> Addresses => _addresses;

    /// <summary>Kestrel takes localhost for two sockets, which it cannot give one free port.</summary>
    public static string ForKestrel(string address) =>
        address.Replace("//localhost:", "//127.0.0.1:", StringComparison.OrdinalIgnoreCase);

    public static SettingsException Refusal(Exception failure) => new(
    [
        new("Http:Urls", $"{failure.Message.TrimEnd('.')}. Name another address, or port 0 for any free port."),
    ]);

    public Socket Bind(EndPoint wanted)
    {
        Socket socket;
        try
        {
            socket = SocketTransportOptions.CreateDefaultBoundListenSocket(wanted);
        }
        catch (SocketException busy) when (mayMove && busy.SocketErrorCode == SocketError.AddressAlreadyInUse)
        {
            var anyPort = new IPEndPoint(((IPEndPoint)wanted).Address, 0);
            socket = SocketTransportOptions.CreateDefaultBoundListenSocket(anyPort);
        }

        _addresses.Add($"http://{socket.LocalEndPoint}");
        return socket;
    }
}
