using System.IO.Hashing;

namespace AifStream.Detection;

/// <summary>
/// The keys that a detector remembers, from the one seen longest ago to the newest. That order alone decides
/// evictions and snapshots, so the hash may be random, which keeps chosen keys from colliding.
/// </summary>
internal sealed class KeyTable(int cap, DetectorObserver observer)
{
    public const int PreloadCount = 64;

    private const int KeysThatFitInCache = 2000;

    private readonly Dictionary<byte[], KeyState>.AlternateLookup<ReadOnlySpan<byte>> _states =
        new Dictionary<byte[], KeyState>(new KeyComparer()).GetAlternateLookup<ReadOnlySpan<byte>>();

    private readonly KeyOrder _order = new();
    private readonly KeyState?[] _preloaded = new KeyState?[PreloadCount];

    public int Count => _states.Dictionary.Count;

    public KeyState? Oldest => _order.Oldest;

    public IEnumerable<KeyState> OldestFirst() => _order.OldestFirst();

    /// <summary>
    /// Reads the memory that the next records' keys will need. With many keys each read misses the cache, and misses
    /// overlap in short loops like these, where one record at a time would wait for each in turn.
    /// </summary>
    public void Preload(RecordBatch batch, int start)
    {
        var states = _preloaded.AsSpan(0, Count < KeysThatFitInCache ? 0 : Math.Min(PreloadCount, batch.Count - start));
        for (var i = 0; i < states.Length; i++)
        {
            states[i] = Find(batch.KeyOf(start + i));
        }

        foreach (var state in states)
        {
            state?.Baseline?.Preload();
        }

        states.Clear();
    }

    public KeyState? Find(ReadOnlySpan<byte> key) => _states.TryGetValue(key, out var state) ? state : null;

    /// <summary>Finds or adds a key, and makes it the newest.</summary>
    public KeyState Touch(ReadOnlySpan<byte> key)
    {
        if (Find(key) is not { } state)
        {
            return Add(new KeyState(key.ToArray()));
        }

        _order.Remove(state);
        _order.Append(state);
        return state;
    }

    public KeyState Add(KeyState state)
    {
        if (Count >= cap && Oldest is { } evicted)
        {
            Remove(evicted);
            observer.KeyEvicted();
        }

        _states.Dictionary.Add(state.Key, state);
        _order.Append(state);
        return state;
    }

    public void Remove(KeyState state)
    {
        _states.Dictionary.Remove(state.Key);
        _order.Remove(state);
    }

    private sealed class KeyComparer : IEqualityComparer<byte[]>, IAlternateEqualityComparer<ReadOnlySpan<byte>, byte[]>
    {
        private readonly long _seed = Random.Shared.NextInt64();

        public bool Equals(byte[]? x, byte[]? y) => x.AsSpan().SequenceEqual(y);

        public bool Equals(ReadOnlySpan<byte> alternate, byte[] other) => alternate.SequenceEqual(other);

        public int GetHashCode(byte[] obj) => GetHashCode(obj.AsSpan());

        public int GetHashCode(ReadOnlySpan<byte> alternate) => (int)XxHash3.HashToUInt64(alternate, _seed);

        public byte[] Create(ReadOnlySpan<byte> alternate) => alternate.ToArray();
    }
}
