namespace AifStream.Detection;

/// <summary>
/// Keys from the one seen longest ago to the newest. A queue with holes, since a linked list would have each record
/// fetch two other keys from memory.
/// </summary>
internal sealed class KeyOrder
{
    private const int PlacesPerKey = 4;

    private KeyState?[] _places = [];
    private int _start;
    private int _end;

    public KeyState? Oldest
    {
        get
        {
            while (_start < _end && _places[_start] is null)
            {
                _start++;
            }

            return _start < _end ? _places[_start] : null;
        }
    }

    public IEnumerable<KeyState> OldestFirst() => _places.Take(_start.._end).OfType<KeyState>();

    public void Append(KeyState state)
    {
        if (_end == _places.Length)
        {
            CloseHoles();
        }

        state.Place = _end;
        _places[_end++] = state;
    }

    public void Remove(KeyState state) => _places[state.Place] = null;

    private void CloseHoles()
    {
        var count = 0;
        foreach (var state in _places.AsSpan(_start.._end))
        {
            if (state is not null)
            {
                state.Place = count;
                _places[count++] = state;
            }
        }

        (_start, _end) = (0, count);
        _places.AsSpan(count).Clear();
        if (2 * count >= _places.Length)
        {
            Array.Resize(ref _places, PlacesPerKey * (count + 4));
        }
    }
}
