mod formats;
mod outline;
mod progress;
mod xml;
