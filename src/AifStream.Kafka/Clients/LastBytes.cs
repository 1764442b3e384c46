using Confluent.Kafka;

namespace AifStream.Kafka;

/// <summary>A deserializer that allocates nothing: it holds the last key or value consumed, until the next.</summary>
internal sealed class LastBytes : IDeserializer<Ignore?>
{
    private byte[] _buffer = new byte[1024];
    private int _length;

    public bool IsNull { get; private set; }

    public ReadOnlySpan<byte> Span => _buffer.AsSpan(0, _length);

    public Ignore? Deserialize(ReadOnlySpan<byte> data, bool isNull, SerializationContext context)
    {
        if (data.Length > _buffer.Length)
        {
            _buffer = new byte[data.Length + (data.Length / 4)];
        }

        data.CopyTo(_buffer);
        (_length, IsNull) = (data.Length, isNull);
        return null;
    }
}
