using System.IO.Hashing;
using AifStream.Forest;

namespace AifStream.Detection;

/// <summary>How often each value of one category stood in the window's sample. Never changed once made.</summary>
internal sealed class CategoryCounts
{
    private readonly Dictionary<double, (int Count, byte[] Text)> _values;
    private readonly int _total;
    private readonly int _most;

    public CategoryCounts(IEnumerable<(double Code, int Count, byte[] Text)> values)
    {
        _values = values.ToDictionary(value => value.Code, value => (value.Count, value.Text));
        foreach (var (code, (count, _)) in _values)
        {
            _total += count;
            (Commonest, _most) = count > _most || (count == _most && code < Commonest)
                ? (code, count)
                : (Commonest, _most);
        }
    }

    /// <summary>The code of the commonest value; NaN if there is none.</summary>
    public double Commonest { get; } = double.NaN;

    /// <summary>Stands for a text in a row of numbers: 52 bits of its hash, which a double holds exactly.</summary>
    public static double CodeOf(ReadOnlySpan<byte> text) =>
        text.IsEmpty ? double.NaN : XxHash3.HashToUInt64(text) >> 12;

    /// <summary>
    /// The logarithm of how many times rarer a value is than the commonest. One never seen counts as half a row.
    /// </summary>
    public double Rarity(double code) => StableMath.Log((_most + 0.5) / (_values.GetValueOrDefault(code).Count + 0.5));

    public double Frequency(double code) => (double)_values.GetValueOrDefault(code).Count / Math.Max(1, _total);

    public byte[] TextOf(double code) => _values.TryGetValue(code, out var value) ? value.Text : [];

    public void Write(BinaryWriter writer) => writer.WriteList([.. _values.OrderBy(value => value.Key)], value =>
    {
        writer.Write(value.Key);
        writer.Write(value.Value.Count);
        writer.WriteArray<byte>(value.Value.Text);
    });

    public static CategoryCounts Read(BinaryReader reader) =>
        new(reader.ReadList(() => (reader.ReadDouble(), reader.ReadInt32(), reader.ReadArray<byte>())));
}
