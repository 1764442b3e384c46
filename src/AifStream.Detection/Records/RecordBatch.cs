namespace AifStream.Detection;

/// <summary>
/// Records in stream order, in buffers that are reused after <see cref="Clear"/>. A gap is NaN in a number and an
/// empty text in a category. Keys and texts are bytes, because a Kafka key need not be UTF-8.
/// </summary>
/// <param name="schema">The fields of each record.</param>
public sealed class RecordBatch(RecordSchema schema)
{
    private readonly int _width = schema.Fields.Count;
    private double[] _values = [];
    private Slice[] _texts = [];
    private Slice[] _keys = [];
    private DateTime?[] _times = [];
    private byte[] _bytes = [];
    private int _bytesUsed;
    private int _bytesCommitted;

    /// <summary>The fields of each record.</summary>
    public RecordSchema Schema { get; } = schema;

    /// <summary>How many records the batch holds.</summary>
    public int Count { get; private set; }

    /// <summary>Every record's numbers, row after row. A category's place holds no meaning.</summary>
    public ReadOnlySpan<double> Values => _values.AsSpan(0, Count * _width);

    /// <summary>Adds a record whose fields are all numbers.</summary>
    /// <param name="values">One number per field.</param>
    /// <param name="key">The entity that the record is about; empty for none.</param>
    /// <param name="time">When it happened, in UTC.</param>
    public void Add(ReadOnlySpan<double> values, ReadOnlySpan<byte> key = default, DateTime? time = null)
    {
        if (values.Length != _width)
        {
            throw new ArgumentException($"A record has {_width} fields, not {values.Length}.", nameof(values));
        }

        values.CopyTo(Begin());
        Commit(key, time);
    }

    /// <summary>
    /// Starts a record whose fields are all gaps, and returns its numbers for a decoder to fill in. It joins the batch
    /// at <see cref="Commit"/>; beginning again before that drops it.
    /// </summary>
    public Span<double> Begin()
    {
        if (Count == _keys.Length)
        {
            EnsureCapacity(Math.Max(16, 2 * Count));
        }

        _bytesUsed = _bytesCommitted;
        if (Schema.HasCategories)
        {
            _texts.AsSpan(Count * _width, _width).Clear();
        }

        var values = _values.AsSpan(Count * _width, _width);
        values.Fill(double.NaN);
        return values;
    }

    /// <summary>Sets a category of the record that was begun.</summary>
    public void SetText(int field, ReadOnlySpan<byte> text)
    {
        if (!Schema.IsCategory(field))
        {
            throw new ArgumentException($"'{Schema.Fields[field]}' is not a category.", nameof(field));
        }

        _texts[(Count * _width) + field] = Keep(text);
    }

    /// <summary>Adds the record that was begun.</summary>
    /// <param name="key">The entity that the record is about; empty for none.</param>
    /// <param name="time">When it happened, in UTC.</param>
    public void Commit(ReadOnlySpan<byte> key = default, DateTime? time = null)
    {
        _keys[Count] = Keep(key);
        _times[Count] = time is { Kind: DateTimeKind.Local } local ? local.ToUniversalTime() : time;
        _bytesCommitted = _bytesUsed;
        Count++;
    }

    /// <summary>Makes room for <paramref name="records"/> in all, so that adding them copies nothing.</summary>
    public void EnsureCapacity(int records)
    {
        if (records > _keys.Length)
        {
            Array.Resize(ref _values, checked(records * _width));
            Array.Resize(ref _texts, Schema.HasCategories ? records * _width : 0);
            Array.Resize(ref _keys, records);
            Array.Resize(ref _times, records);
        }
    }

    /// <summary>Empties the batch and keeps its buffers.</summary>
    public void Clear() => (Count, _bytesUsed, _bytesCommitted) = (0, 0, 0);

    /// <summary>One record's numbers.</summary>
    public ReadOnlySpan<double> ValuesOf(int record) => Values.Slice(record * _width, _width);

    /// <summary>One record's key; empty for none.</summary>
    public ReadOnlySpan<byte> KeyOf(int record) => BytesOf(_keys.AsSpan(0, Count)[record]);

    /// <summary>One record's time, in UTC.</summary>
    public DateTime? TimeOf(int record) => _times.AsSpan(0, Count)[record];

    /// <summary>One record's text in a category; empty for a gap.</summary>
    public ReadOnlySpan<byte> TextOf(int record, int field) =>
        BytesOf(_texts.AsSpan(0, Count * _width)[(record * _width) + field]);

    private ReadOnlySpan<byte> BytesOf(Slice slice) => _bytes.AsSpan(slice.Start, slice.Length);

    private Slice Keep(ReadOnlySpan<byte> bytes)
    {
        if (_bytesUsed + bytes.Length > _bytes.Length)
        {
            Array.Resize(ref _bytes, Math.Max(checked(_bytesUsed + bytes.Length), 2 * _bytes.Length));
        }

        bytes.CopyTo(_bytes.AsSpan(_bytesUsed));
        _bytesUsed += bytes.Length;
        return new Slice(_bytesUsed - bytes.Length, bytes.Length);
    }

    private readonly record struct Slice(int Start, int Length);
}
