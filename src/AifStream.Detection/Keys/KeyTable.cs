using System.IO.Hashing;

namespace AifStream.Detection;

/// <summary>
/// The keys that a detector remembers, from the one seen longest ago to the newest. That order alone decides
/// evictions and snapshots, so the hash may be random, which keeps chosen keys from colliding.
/// </summary>
internal sealed class KeyTable(int cap, DetectorObserver observer)
{
    private readonly Dictionary<byte[], KeyState>.AlternateLookup<ReadOnlySpan<byte>> _states =
        new Dictionary<byte[], KeyState>(new KeyComparer()).GetAlternateLookup<ReadOnlySpan<byte>>();

    private KeyState? _newest;

    public int Count => _states.Dictionary.Count;

    public KeyState? Oldest { get; private set; }

    public IEnumerable<KeyState> OldestFirst()
    {
        for (var state = Oldest; state is not null; state = state.Newer)
        {
            yield return state;
        }
    }

    public KeyState? Find(ReadOnlySpan<byte> key) => _states.TryGetValue(key, out var state) ? state : null;

    /// <summary>Finds or adds a key, and makes it the newest.</summary>
    public KeyState Touch(ReadOnlySpan<byte> key)
    {
        if (Find(key) is not { } state)
        {
            return Add(new KeyState(key.ToArray()));
        }

        Unlink(state);
        Append(state);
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
        Append(state);
        return state;
    }

    public void Remove(KeyState state)
    {
        _states.Dictionary.Remove(state.Key);
        Unlink(state);
    }

    private void Append(KeyState state)
    {
        state.Older = _newest;
        _newest?.Newer = state;
        _newest = state;
        Oldest ??= state;
    }

    private void Unlink(KeyState state)
    {
        state.Older?.Newer = state.Newer;
        state.Newer?.Older = state.Older;
        Oldest = Oldest == state ? state.Newer : Oldest;
        _newest = _newest == state ? state.Older : _newest;
        (state.Older, state.Newer) = (null, null);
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
