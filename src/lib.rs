mod formats;
mod outline;
mod platform;
mod progress;
mod storage;
mod xml;
