namespace AifStream.Kafka;

/// <summary>
/// Owns every <see cref="Output"/>, since the client can still answer one after its partition is gone. Thread-safe.
/// </summary>
internal sealed class OutputPool : IDisposable
{
    private readonly List<Output> _all = [];
    private readonly Queue<Output> _returned = new();

    public Output Rent()
    {
        lock (_all)
        {
            if (_returned.TryPeek(out var oldest) && oldest.IsAnswered)
            {
                return _returned.Dequeue();
            }

            _all.Add(new Output());
            return _all[^1];
        }
    }

    /// <summary>Takes outputs back. Each is rented again only once it is answered.</summary>
    public void Return(IEnumerable<Output> outputs)
    {
        lock (_all)
        {
            foreach (var output in outputs)
            {
                _returned.Enqueue(output);
            }
        }
    }

    public void Dispose() => _all.ForEach(output => output.Dispose());
}
