using System.Runtime.InteropServices;
using AifStream.Detection;

namespace AifStream.Formats;

/// <summary>
/// Consecutive rows of a file, each of which is a record or was rejected. Rows count from 1, leaving out titles, the
/// header and empty rows.
/// </summary>
public sealed class RowBatch(RecordSchema schema)
{
    private readonly List<long> _rows = [];
    private readonly List<bool?> _labels = [];
    private readonly List<RejectedRow> _rejected = [];

    /// <summary>The rows that were decoded.</summary>
    public RecordBatch Records { get; } = new(schema);

    /// <summary>Each record's row number.</summary>
    public ReadOnlySpan<long> Rows => CollectionsMarshal.AsSpan(_rows);

    /// <summary>Each record's label: true for 1, false for 0, and null for anything else or none.</summary>
    public ReadOnlySpan<bool?> Labels => CollectionsMarshal.AsSpan(_labels);

    /// <summary>The other rows, in order.</summary>
    public ReadOnlySpan<RejectedRow> Rejected => CollectionsMarshal.AsSpan(_rejected);

    /// <summary>The number of the first row.</summary>
    public long FirstRow { get; private set; }

    /// <summary>How many rows there are, of both kinds.</summary>
    public int RowCount => _rows.Count + _rejected.Count;

    internal void Restart(long firstRow, int rows)
    {
        FirstRow = firstRow;
        Records.Clear();
        _rows.Clear();
        _labels.Clear();
        _rejected.Clear();

        // Exact the first time, since a whole file may be kept; with room to spare where the batch is reused.
        var room = _rows.Capacity == 0 || rows <= _rows.Capacity ? rows : 2 * rows;
        Records.EnsureCapacity(room);
        (_rows.Capacity, _labels.Capacity) = (Math.Max(_rows.Capacity, room), Math.Max(_rows.Capacity, room));
    }

    internal void Add(ReadOnlySpan<byte> row, IRowDecoder decoder)
    {
        var number = FirstRow + RowCount;
        var result = decoder.Decode(row, Records);
        if (result.Status == DecodeStatus.Accepted)
        {
            _rows.Add(number);
            _labels.Add(decoder.Label);
        }
        else
        {
            _rejected.Add(new RejectedRow(number, result.Cause, result.Reason!));
        }
    }
}
