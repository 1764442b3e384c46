# Build from the repository's root:
#   docker buildx build --platform linux/amd64,linux/arm64 -f deploy/Dockerfile -t aifstream .

# The SDK runs on the builder's own architecture and compiles for the target's, so nothing is emulated.
FROM --platform=$BUILDPLATFORM mcr.microsoft.com/dotnet/sdk:10.0 AS build
ARG TARGETARCH
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.nuget/packages,sharing=locked \
    dotnet publish src/AifStream.Worker -c Release --arch "$TARGETARCH" -o /app

# Chiseled: no shell and no package manager.
FROM mcr.microsoft.com/dotnet/aspnet:10.0-noble-chiseled
COPY --from=build /app /app
# The runtime's diagnostics socket is all that would be written to disk.
ENV DOTNET_EnableDiagnostics=0 \
    Http__Urls=http://*:9464
# A number, so that Kubernetes can verify runAsNonRoot.
USER 1654
EXPOSE 9464
ENTRYPOINT ["/app/aifstream"]
CMD ["run"]
