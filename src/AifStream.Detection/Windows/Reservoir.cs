using System.Runtime.InteropServices;
using AifStream.Forest;

namespace AifStream.Detection;

/// <summary>
/// A uniform sample of a sliding window. Each record's number hashes to a priority, and the sample is the window's
/// records of lowest priority. Only records that could still come to be among those are stored.
/// </summary>
/// <typeparam name="TMark">What is noted beside each row.</typeparam>
internal sealed class Reservoir<TMark>(WindowOptions options, int width, ulong seed)
    where TMark : unmanaged
{
    // Four standard deviations more than needed, so that a window by count all but never falls short.
    private readonly double _candidates = options.Reservoir + (4 * Math.Sqrt(options.Reservoir)) + 4;
    private double[] _rows = [];
    private Entry[] _entries = [];

    public RecordClock Clock { get; } = new(options);

    /// <summary>How many rows are in memory.</summary>
    public int Stored { get; private set; }

    public double Fill => Math.Min(1, (double)Stored / options.Reservoir);

    // How many records a window by time will hold is unknown, so no priority can be ruled out ahead.
    private double Ceiling => Clock.IsTimed ? 1 : _candidates / Math.Min(Clock.Records, options.Records);

    /// <summary>Counts a record, and returns whether its row was stored.</summary>
    public bool Offer(ReadOnlySpan<double> row, DateTime? time, TMark mark)
    {
        if (!Clock.Advance(time) || PriorityOf(Clock.Records) >= Ceiling)
        {
            return false;
        }

        if (Stored == _entries.Length)
        {
            Sweep();
            var room = Math.Max(16, Stored < options.Reservoir / 2 ? Stored : Stored / 4);
            var capacity = Math.Max(_entries.Length, Stored + room);
            Array.Resize(ref _entries, capacity);
            Array.Resize(ref _rows, checked(capacity * width));
        }

        row.CopyTo(_rows.AsSpan(Stored * width));
        _entries[Stored++] = new Entry(Clock.Records, Clock.Now, mark);
        return true;
    }

    /// <summary>A copy of the sample, oldest first.</summary>
    public (double[] Rows, TMark[] Marks) Sample()
    {
        Sweep();
        var count = Math.Min(Stored, options.Reservoir);
        var priorities = new double[Stored];
        for (var i = 0; i < Stored; i++)
        {
            priorities[i] = PriorityOf(_entries[i].Record);
        }

        var highest = count < Stored ? OrderStatistics.Select(priorities, count - 1) : 1;
        var (rows, marks) = (GC.AllocateUninitializedArray<double>(count * width), new TMark[count]);
        for (int from = 0, to = 0; to < count; from++)
        {
            if (PriorityOf(_entries[from].Record) <= highest)
            {
                _rows.AsSpan(from * width, width).CopyTo(rows.AsSpan(to * width));
                marks[to++] = _entries[from].Mark;
            }
        }

        return (rows, marks);
    }

    /// <summary>Every row in memory, sampled or not.</summary>
    public ReadOnlySpan<double> StoredRows => _rows.AsSpan(0, Stored * width);

    public void ChangeMarks(Func<TMark, TMark> change)
    {
        foreach (ref var entry in _entries.AsSpan(0, Stored))
        {
            entry = entry with { Mark = change(entry.Mark) };
        }
    }

    public void Write(BinaryWriter writer)
    {
        Sweep();
        Clock.Write(writer);
        writer.Write(Clock.IsTimed);
        writer.WriteArray<Entry>(_entries.AsSpan(0, Stored));
        writer.WriteArray(StoredRows);
    }

    public void Read(BinaryReader reader)
    {
        Clock.Read(reader);
        var wasTimed = reader.ReadBoolean();
        _entries = reader.ReadArray<Entry>();
        _rows = reader.ReadArray<double>(_entries.Length * width);
        Stored = _entries.Length;

        // The settings changed the window's unit. Times were not noted by count, so those rows are taken as new.
        for (var i = 0; wasTimed != Clock.IsTimed && i < Stored; i++)
        {
            _entries[i] = _entries[i] with { Position = Clock.IsTimed ? Clock.Now : _entries[i].Record };
        }
    }

    private double PriorityOf(long record) => SplitMix.ToUnit(SplitMix.Derive(seed, record));

    /// <summary>Drops rows that can never be sampled again. When this runs has no bearing on any sample.</summary>
    private void Sweep()
    {
        var ceiling = Ceiling;
        var lowestNewer = Clock.IsTimed ? new PriorityQueue<double, double>() : null;
        var first = Stored;
        for (var i = Stored - 1; i >= 0 && Clock.Now - _entries[i].Position < Clock.WindowLength; i--)
        {
            var priority = PriorityOf(_entries[i].Record);
            if (priority >= ceiling)
            {
                continue;
            }

            _entries[--first] = _entries[i];
            _rows.AsSpan(i * width, width).CopyTo(_rows.AsSpan(first * width));

            // A row is outlived by every newer one, so a full sample of newer, lower priorities rules it out.
            lowestNewer?.Enqueue(priority, -priority);
            if (lowestNewer?.Count > options.Reservoir)
            {
                lowestNewer.Dequeue();
            }

            ceiling = lowestNewer?.Count == options.Reservoir ? lowestNewer.Peek() : ceiling;
        }

        Stored -= first;
        Array.Copy(_entries, first, _entries, 0, Stored);
        Array.Copy(_rows, first * width, _rows, 0, Stored * width);
    }

    [StructLayout(LayoutKind.Sequential, Pack = 1)]
    private readonly record struct Entry(long Record, long Position, TMark Mark);
}
