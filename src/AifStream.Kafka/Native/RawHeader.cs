using System.Buffers;
using System.Runtime.InteropServices;

namespace AifStream.Kafka;

/// <summary>One header, over bytes that something else owns.</summary>
internal readonly ref struct RawHeader(ReadOnlySpan<byte> name, ReadOnlySpan<byte> value, bool isNull = false)
{
    // Packed, it is the name's length, the value's length or -1 for null, the name and the value.
    private const int Lengths = 2 * sizeof(int);

    public ReadOnlySpan<byte> Name { get; } = name;

    public ReadOnlySpan<byte> Value { get; } = value;

    public bool IsNull { get; } = isNull;

    public int PackedSize => Lengths + Name.Length + Value.Length;

    /// <summary>The header that <paramref name="packed"/> starts with.</summary>
    public static RawHeader First(ReadOnlySpan<byte> packed)
    {
        var (name, value) = (MemoryMarshal.Read<int>(packed), MemoryMarshal.Read<int>(packed[sizeof(int)..]));
        return new(packed.Slice(Lengths, name), packed.Slice(Lengths + name, Math.Max(value, 0)), isNull: value < 0);
    }

    public void PackInto(IBufferWriter<byte> buffer)
    {
        buffer.Write(MemoryMarshal.AsBytes<int>([Name.Length, IsNull ? -1 : Value.Length]));
        buffer.Write(Name);
        buffer.Write(Value);
    }
}
