using System.Text;
using Confluent.Kafka;

namespace AifStream.Kafka;

/// <summary>The headers that outputs carry.</summary>
internal static class OutputHeaders
{
    public const string Id = "aifstream.id";
    public const string Cause = "aifstream.cause";
    public const string Reason = "aifstream.reason";

    /// <summary>On a dead letter that was too large to keep its bytes: how many they were.</summary>
    public const string Omitted = "aifstream.omitted";

    /// <summary>The input's W3C trace context, or null if it has none.</summary>
    public static Headers? Trace(Headers? input)
    {
        var traced = 0;
        for (var i = 0; i < input?.Count; i++)
        {
            traced += IsTrace(input[i]) ? 1 : 0;
        }

        return traced == 0 ? null : traced == input!.Count ? input : Copy(input.Where(IsTrace));
    }

    /// <summary>The input's own headers, less those of an earlier rejection, then where it came from and why.</summary>
    public static Headers DeadLetter(Headers? input, string id, string cause, string reason)
    {
        var headers = Copy(input?.Where(header => header.Key is not (Id or Cause or Reason or Omitted)) ?? []);
        headers.Add(Id, Encoding.UTF8.GetBytes(id));
        headers.Add(Cause, Encoding.UTF8.GetBytes(cause));
        headers.Add(Reason, Encoding.UTF8.GetBytes(reason));
        return headers;
    }

    public static string? TextOf(Headers? headers, string name) =>
        headers is not null && headers.TryGetLastBytes(name, out var text) ? Encoding.UTF8.GetString(text) : null;

    /// <summary>About how much memory the headers hold.</summary>
    public static int SizeOf(Headers? headers)
    {
        var size = 0;
        for (var i = 0; i < headers?.Count; i++)
        {
            size += 100 + (2 * headers[i].Key.Length) + (headers[i].GetValueBytes()?.Length ?? 0);
        }

        return size;
    }

    private static bool IsTrace(IHeader header) => header.Key is "traceparent" or "tracestate";

    private static Headers Copy(IEnumerable<IHeader> headers) =>
        [.. headers.Select(header => new Header(header.Key, header.GetValueBytes()))];
}
