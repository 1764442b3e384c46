using Confluent.Kafka;

namespace AifStream.Kafka;

/// <summary>One message, kept until it is acknowledged in case it must be sent again, and then reused.</summary>
internal sealed class Output
{
    // What the object, its handler and the client's copy cost beside the bytes.
    private const int Overhead = 400;
    private const int LargestKeptBuffer = 2048;

    private byte[] _bytes = [];
    private int _keyLength;
    private int _valueLength;
    private volatile ErrorCode _result;
    private volatile bool _isAnswered;

    public Output() => OnReport = report => Answer(report.Error.Code);

    /// <summary>Made once, so that sending allocates no delegate. The client calls it on its own thread.</summary>
    public Action<DeliveryReport<byte[]?, byte[]?>> OnReport { get; }

    public TopicPartition To { get; private set; } = null!;

    /// <summary>The offset of the input that it answers.</summary>
    public long Source { get; private set; }

    public Headers? Headers { get; private set; }

    public bool HasKey { get; private set; }

    public ReadOnlySpan<byte> Key => _bytes.AsSpan(0, _keyLength);

    public ReadOnlySpan<byte> Value => _bytes.AsSpan(_keyLength, _valueLength);

    public int Weight { get; private set; }

    public bool IsAnswered => _isAnswered;

    public ErrorCode Result => _result;

    public void Fill(TopicPartition to, in InputMessage source, ReadOnlySpan<byte> value, Headers? headers)
    {
        (To, Source, Headers, HasKey, _isAnswered) = (to, source.Offset, headers, source.HasKey, false);
        (_keyLength, _valueLength) = (source.Key.Length, value.Length);
        if (_bytes.Length < _keyLength + _valueLength)
        {
            _bytes = new byte[_keyLength + _valueLength + 32];
        }

        source.Key.CopyTo(_bytes);
        value.CopyTo(_bytes.AsSpan(_keyLength));
        Weight = _keyLength + _valueLength + OutputHeaders.SizeOf(headers) + Overhead;
    }

    public void Answer(ErrorCode result)
    {
        _result = result;
        _isAnswered = true;
    }

    public void Release()
    {
        Headers = null;
        _bytes = _bytes.Length > LargestKeptBuffer ? [] : _bytes;
    }
}
