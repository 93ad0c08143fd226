# The image for the Termination Competition. It has not been built: see docs/install.md.
FROM rust:1.95-bookworm AS build
WORKDIR /source
COPY . .
RUN cargo build --release --locked

FROM debian:bookworm-slim
COPY --from=build /source/target/release/cycterm /source/solver /usr/local/bin/
# The competition runs the image as any user, so nothing depends on a home or working folder.
RUN chmod 755 /usr/local/bin/cycterm /usr/local/bin/solver
USER nobody
CMD ["solver", "--name"]
