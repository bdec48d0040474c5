//! Where the shop keeps its data. Its errors are internal, so they are plain thiserror ones.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard};
use std::{fs, io};

use crate::orders::Order;

#[derive(Debug, thiserror::Error)]
pub enum StorageError {
    #[error("cannot read {}", path.display())]
    Read { path: PathBuf, source: io::Error },

    #[error("a request panicked while it was changing the tables")]
    Poisoned,
}

/// It stands in for a database.
#[derive(Clone)]
pub struct Storage(Arc<Mutex<Tables>>);

pub struct Tables {
    /// By SKU.
    pub products: HashMap<String, Product>,
    pub orders: HashMap<u64, Order>,
}

#[derive(Clone, Copy)]
pub enum Product {
    InStock(u32),
    Discontinued,
}

impl Storage {
    pub fn with_demo_stock() -> Self {
        let products = HashMap::from([
            ("tea".to_owned(), Product::InStock(100)),
            ("kettle".to_owned(), Product::InStock(3)),
            ("samovar".to_owned(), Product::Discontinued),
        ]);
        Self(Arc::new(Mutex::new(Tables { products, orders: HashMap::new() })))
    }

    pub fn tables(&self) -> Result<MutexGuard<'_, Tables>, StorageError> {
        self.0.lock().map_err(|_| StorageError::Poisoned)
    }

    /// Nothing writes these files, so this shows what a client and the log get when storage fails.
    pub fn invoice(&self, order: &Order) -> Result<String, StorageError> {
        let path = PathBuf::from(format!("invoices/{}.txt", order.id));
        fs::read_to_string(&path).map_err(|source| StorageError::Read { path, source })
    }
}
