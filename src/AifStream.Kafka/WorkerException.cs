namespace AifStream.Kafka;

/// <summary>A fault that waiting will not heal. Its message is for the operator, and holds no secret.</summary>
public sealed class WorkerException(string message) : Exception(message);
