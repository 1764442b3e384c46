using System.Text;
using Confluent.Kafka;

namespace AifStream.Kafka;

/// <summary>A message's headers as one run of bytes, so that carrying them allocates nothing.</summary>
internal readonly ref struct PackedHeaders(ReadOnlySpan<byte> bytes)
{
    public ReadOnlySpan<byte> Bytes { get; } = bytes;

    public Enumerator GetEnumerator() => new(Bytes);

    public Headers Unpack()
    {
        var headers = new Headers();
        foreach (var header in this)
        {
            headers.Add(Encoding.UTF8.GetString(header.Name), header.IsNull ? null : header.Value.ToArray());
        }

        return headers;
    }

    public ref struct Enumerator(ReadOnlySpan<byte> bytes)
    {
        private ReadOnlySpan<byte> _rest = bytes;

        public RawHeader Current { get; private set; }

        public bool MoveNext()
        {
            if (_rest.IsEmpty)
            {
                return false;
            }

            Current = RawHeader.First(_rest);
            _rest = _rest[Current.PackedSize..];
            return true;
        }
    }
}
