//! A loaded game: the console, and what joins it to the frontend.

use std::borrow::Cow;
use std::error::Error;
use std::path::Path;
use std::{fs, io, mem};

use super::cheats::CheatList;
use super::disk;
use super::frontend::{Frontend, Level};
use super::input::Input;
use super::memory_map::Views;
use super::options::{self, Settings};
use super::session::{Facts, Span};
use super::video::Video;
use crate::cartridge::formats::{self, Source};
use crate::cartridge::{Cartridge, Chip, boards};
use crate::console::Console;

const MAX_FILE_MIB: u64 = 128;

pub struct Game {
    pub console: Box<Console>,
    pub settings: Settings,
    pub cheats: CheatList,
    /// `None` if the frontend has no use for a memory map.
    views: Option<Views>,
    video: Video,
    pub input: Input,
    /// The region or the picture's size may differ from what the frontend was told.
    facts_stale: bool,
}

impl Game {
    /// The buffer wins over the path, since it may be unzipped or patched.
    pub fn load(frontend: &Frontend, bytes: Option<&[u8]>, path: Option<&Path>) -> Result<Box<Self>, Box<dyn Error>> {
        let bytes = match (bytes, path) {
            (Some(bytes), _) => Cow::Borrowed(bytes),
            (None, Some(path)) => read(path).map_err(|cause| format!("{}: {cause}", path.display()))?.into(),
            (None, None) => return Err("the file is empty or missing".into()),
        };
        let system_folder = frontend.system_folder();
        let source = Source { bytes: &bytes, path, system_folder: system_folder.as_deref() };
        let cartridge = formats::parse(source, &mut |note| frontend.log(Level::Info, note))
            .and_then(|image| Cartridge::new(&image))
            .map_err(|cause| cause.to_string())?;

        let settings = options::read(frontend);
        let header = *cartridge.header();
        let timing = settings.machine.timing(&header);
        let (mapper, submapper) = (header.mapper, header.submapper);
        frontend.log(
            Level::Info,
            &format!("Mapper {mapper}.{submapper} ({}), region {:?}", boards::name(mapper), timing.region),
        );
        let mut console = Console::new(cartridge, timing, settings.machine.power_on_ram);
        disk::apply_changes(settings.disk, Default::default(), &mut console);
        let (video, input) = (Video::new(frontend), Input::new(frontend, &settings.input, &mut console));
        let mut game = Box::new(Self {
            console,
            settings,
            cheats: CheatList::default(),
            views: None,
            video,
            input,
            facts_stale: false,
        });
        game.apply_settings(frontend);
        Ok(game)
    }

    /// The last step of loading, taken when the frontend's questions about the game can be answered.
    pub fn introduce(&mut self, frontend: &Frontend) {
        self.input.describe(frontend, &self.console);
        disk::declare(frontend, &mut self.console);
        self.views = Some(Views::new(&self.console));
        self.views.take_if(|views| !views.announce(frontend, self.console.cartridge()));
    }

    fn refresh_views(&mut self) {
        if let Some(views) = &mut self.views {
            views.refresh(&self.console);
        }
    }

    pub fn facts(&self) -> Facts {
        let (memory, region) = (&self.console.cartridge().memory, self.console.timing().region);
        Facts {
            region,
            geometry: self.video.geometry(&self.settings.picture, &self.console),
            state_size: self.console.state_size(),
            system_ram: Span::of(memory.chip(Chip::SystemRam)),
            save_ram: Span::of(memory.saved()),
            video_ram: Span::of(memory.chip(Chip::Ciram)),
        }
    }

    /// Applies the options that are not part of the state. Called again whenever any option or the region changes.
    fn apply_settings(&mut self, frontend: &Frontend) {
        self.console.set_reference_mode(self.settings.machine.reference_mode);
        self.console.set_mix(self.settings.sound);
        self.video.configure(frontend, &self.settings.picture, &self.console);
    }

    /// Takes up changed options. Returns the facts if they may have changed.
    pub fn prepare_frame(&mut self, frontend: &Frontend) -> Option<Facts> {
        if options::changed(frontend) {
            let old = mem::replace(&mut self.settings, options::read(frontend));
            self.settings.machine.apply_changes(&old.machine, &mut self.console);
            self.settings.input.apply_changes(&old.input, &mut self.console);
            disk::apply_changes(self.settings.disk, old.disk, &mut self.console);
            self.facts_stale = true;
        }
        self.input.follow_devices(frontend, &mut self.console);
        self.facts_stale |= self.video.follow_netplay(&self.console);
        mem::take(&mut self.facts_stale).then(|| {
            self.apply_settings(frontend);
            self.facts()
        })
    }

    pub fn run_frame(&mut self, frontend: &Frontend) {
        let wanted = frontend.wanted();
        frontend.poll_input();
        let crop = self.video.begin_frame(&self.settings.picture, &mut self.console);
        self.input.read(frontend, crop, &mut self.console);
        disk::before_frame(frontend, &mut self.console);
        self.console.run_frame(wanted.video);
        self.refresh_views();
        self.video.present(frontend, &self.console, wanted.video);
        if wanted.audio {
            frontend.play(self.console.samples());
        }
    }

    pub fn reset(&mut self) {
        self.console.reset();
        self.refresh_views();
    }

    pub fn save(&mut self, buffer: &mut [u8]) -> bool {
        self.video.notice_netplay(&Frontend::get());
        let saved = self.console.save(buffer).is_ok();
        if !saved {
            let (needed, given) = (self.console.state_size(), buffer.len());
            Frontend::get().log(Level::Error, &format!("A state needs {needed} bytes, and the buffer has {given}"));
        }
        saved
    }

    pub fn restore(&mut self, state: &[u8]) -> bool {
        self.video.notice_netplay(&Frontend::get());
        let region = self.console.timing().region;
        if let Err(cause) = self.console.load(state) {
            Frontend::get().show(Level::Error, &format!("Cannot load the state: {cause}"));
            return false;
        }
        self.facts_stale |= self.console.timing().region != region;
        self.refresh_views();
        true
    }
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a file"));
    }
    if metadata.len() > MAX_FILE_MIB << 20 {
        return Err(io::Error::other(format!("it is larger than {MAX_FILE_MIB} MiB")));
    }
    fs::read(path)
}
