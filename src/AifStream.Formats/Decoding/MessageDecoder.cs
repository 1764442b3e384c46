using AifStream.Detection;

namespace AifStream.Formats;

/// <summary>Turns Kafka messages into records. Holds buffers, so each thread needs its own.</summary>
public sealed class MessageDecoder : IDisposable
{
    private readonly RecordLayout _layout;
    private readonly JsonRecordDecoder _json;

    public MessageDecoder(InputOptions options)
    {
        _layout = new RecordLayout(options);
        _json = new JsonRecordDecoder(_layout);
    }

    /// <summary>The fields of the batches that it fills.</summary>
    public RecordSchema Schema => _layout.Schema;

    internal IEnumerable<string> WantedFields => _layout.Sources.OfType<string>();

    /// <summary>Adds one message to <paramref name="into"/>, or says why not. Never throws for bad bytes.</summary>
    /// <param name="value">The message's value. A tombstone is the caller's to skip.</param>
    /// <param name="kafkaKey">The record's key, unless <c>Input:Key</c> names a field.</param>
    /// <param name="kafkaTime">The record's time, unless <c>Input:Timestamp</c> names a field.</param>
    /// <param name="into">A batch with this decoder's <see cref="Schema"/>.</param>
    public DecodeResult Decode(
        ReadOnlySpan<byte> value, ReadOnlySpan<byte> kafkaKey, DateTime? kafkaTime, RecordBatch into) =>
        _json.Decode(value, kafkaKey, kafkaTime, into);

    public void Dispose() => _ = _json;

    internal IEnumerable<string> FieldsOf(ReadOnlySpan<byte> value) =>
        _json is null ? [] : JsonLeaves.Of(value).Select(leaf => leaf.Path);
}
