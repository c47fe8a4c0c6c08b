fn main() -> std::process::ExitCode {
    foldmap::main()
}
